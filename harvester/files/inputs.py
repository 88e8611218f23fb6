"""From the paths and addresses that a user names to the pages in them."""

import glob
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from io import BytesIO
from itertools import chain
from pathlib import Path
from urllib.parse import quote

from harvester.config.settings import Settings
from harvester.extractors.documents.kinds import is_document
from harvester.extractors.page import Page
from harvester.files.containers import START_BYTES, Place, is_container, is_side_folder, read_stream
from harvester.files.items import Input, InputPage, Refusal
from mappings.addresses import typed_url
from mappings.errors import HarvesterError

_HOST = re.compile(r"[\w-]+(?:\.[\w-]+)+(?::\d+)?|[\w-]+:\d+")
_FILE_ENDINGS = (
    ".htm", ".html", ".xhtml", ".mht", ".mhtml", ".warc", ".wacz", ".gz",
    ".zip", ".xml", ".txt", ".mrc", ".iso",
)  # fmt: skip


def read_paths(paths: Sequence[Path], url: str | None, max_bytes: int) -> Iterator[Input]:
    """`url` is the address that a page was saved from, or a folder mirrors. A wrong call raises at once."""
    found = [match for path in paths for match in _matches(path)]
    address = _address_for(found, url)
    return (item for path in found for item in _read_path(path, address, max_bytes))


def read_sources(
    sources: Sequence[str], url: str | None, settings: Settings, *, render: bool = False
) -> Iterator[Input]:
    """As `read_paths`, but what does not look like a path is fetched."""
    places: list[Path | str] = []
    for source in sources:
        places += _matches(Path(source)) if _is_path(source) else [source]
    address = _address_for(places, url)
    for place in places:
        if isinstance(place, str):
            typed_url(place)
    return chain.from_iterable(
        _read_path(place, address, settings.crawl.max_bytes)
        if isinstance(place, Path)
        else _fetch(place, settings, render)
        for place in places
    )


def _is_path(source: str) -> bool:
    """`page.html` that does not exist is a slip of the finger, not a host."""
    if "://" in source:
        return False
    start = source.partition("/")[0].lower()
    has_ending = start.endswith(_FILE_ENDINGS) or is_document(start)
    return Path(source).exists() or has_ending or not _HOST.fullmatch(start)


def _matches(path: Path) -> Iterable[Path]:
    """The shells of Windows leave `*.pdf` to the program."""
    if path.exists():
        return [path]
    if names := glob.glob(str(path)):  # noqa: PTH207, since Path.glob takes no absolute pattern
        return map(Path, sorted(names))
    raise HarvesterError(f"{_printable(path)}: there is no such file or folder")


def _address_for(places: Sequence[Path | str], url: str | None) -> str | None:
    if url and not (len(places) == 1 and isinstance(places[0], Path)):
        raise HarvesterError("--url is the address of one saved page or folder; name exactly one")
    return url and typed_url(url)


def _fetch(source: str, settings: Settings, render: bool) -> Iterator[Input]:
    from harvester.net.failures import FetchError, TooLargeError
    from harvester.net.fetch import fetch

    try:
        page = replace(fetch(typed_url(source), settings, render=render), source=source)
    except FetchError as error:
        if isinstance(error, TooLargeError) and is_document(error.url, error.media_type):
            unread = Page(error.url, b"", source, {"content-type": error.media_type})
            yield InputPage(unread, named=True, is_unread=True, size=error.size)
        else:
            yield Refusal(source, "failed", error.reason)
        return
    if is_document(page.url, page.headers.get("content-type", "")) or not is_container(
        page.body[:START_BYTES]
    ):
        yield InputPage(page, named=True)
    else:
        yield from read_stream(
            BytesIO(page.body), Place(source, page.url, named=True), settings.crawl.max_bytes
        )


def _read_path(path: Path, url: str | None, max_bytes: int) -> Iterator[Input]:
    if not path.is_dir():
        yield from _read_file(path, url, max_bytes, named=True)
        return
    unreadable: list[OSError] = []
    for folder, folders, names in os.walk(path, onerror=unreadable.append):
        folders[:] = sorted(name for name in folders if not is_side_folder(name))
        for file in (Path(folder, name) for name in sorted(names) if name[0] != "."):
            if file.is_file():
                inner = quote(os.fsencode(file.relative_to(path).as_posix()))
                yield from _read_file(file, url and f"{url.rstrip('/')}/{inner}", max_bytes, named=False)
    yield from (Refusal(_printable(error.filename), "failed", str(error.strerror)) for error in unreadable)


def _read_file(path: Path, url: str | None, max_bytes: int, *, named: bool) -> Iterator[Input]:
    place = Place(_printable(path), url or path.resolve().as_uri(), named)
    try:
        with path.open("rb") as stream:
            yield from read_stream(stream, place, max_bytes)
    except OSError as error:
        yield Refusal(place.source, "failed", error.strerror or str(error))


def _printable(path: str | Path) -> str:
    """A name in an old code page, as archives from Windows leave them, is no valid text."""
    return os.fsencode(path).decode(errors="replace")
