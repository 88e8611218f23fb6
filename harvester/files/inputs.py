"""From the paths and addresses that a user names to the pages in them."""

import os
import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from urllib.parse import quote

from harvester.config.settings import Settings
from harvester.extractors.page import Page
from harvester.files.offers import Offer, Refusal, too_large
from harvester.files.warc import read_warc
from mappings.addresses import typed_url
from mappings.errors import HarvesterError

_WARC_START = b"WARC/"
_HOST = re.compile(r"[\w-]+(?:\.[\w-]+)+(?::\d+)?|[\w-]+:\d+")
_FILE_ENDINGS = (".htm", ".html", ".xhtml", ".pdf", ".epub", ".docx", ".odt", ".warc", ".gz", ".xml", ".txt")
# The folder of pictures, scripts and frames that a browser saves beside a page.
_ASSET_FOLDERS = ("_files", ".files")


def read_paths(paths: Sequence[Path], url: str | None, max_bytes: int) -> Iterator[Offer | Refusal]:
    """`url` is the address that a page was saved from, or a folder mirrors. A wrong call raises at once."""
    address = _checked(paths, url, len(paths))
    return (offer for path in paths for offer in _read_path(path, address, max_bytes))


def read_sources(sources: Sequence[str], url: str | None, settings: Settings) -> Iterator[Offer | Refusal]:
    """As `read_paths`, but what does not look like a path is fetched."""
    places = [Path(source) if _is_path(source) else source for source in sources]
    address = _checked([place for place in places if isinstance(place, Path)], url, len(places))
    for place in places:
        if isinstance(place, str):
            typed_url(place)
    return chain.from_iterable(
        _read_path(place, address, settings.crawl.max_bytes)
        if isinstance(place, Path)
        else _fetch(place, settings)
        for place in places
    )


def _is_path(source: str) -> bool:
    """`page.html` that does not exist is a slip of the finger, not a host."""
    if "://" in source:
        return False
    start = source.partition("/")[0].lower()
    return Path(source).exists() or start.endswith(_FILE_ENDINGS) or not _HOST.fullmatch(start)


def _checked(paths: Sequence[Path], url: str | None, inputs: int) -> str | None:
    for path in paths:
        if not path.exists():
            raise HarvesterError(f"{_printable(path)}: there is no such file or folder")
    if url and not len(paths) == inputs == 1:
        raise HarvesterError("--url is the address of one saved page or folder; name exactly one")
    return url and typed_url(url)


def _fetch(source: str, settings: Settings) -> Iterator[Offer | Refusal]:
    from harvester.net.failures import FetchError
    from harvester.net.fetch import fetch

    try:
        yield Offer(replace(fetch(typed_url(source), settings), source=source), named=True)
    except FetchError as error:
        yield Refusal(source, "failed", error.reason)


def _read_path(path: Path, url: str | None, max_bytes: int) -> Iterator[Offer | Refusal]:
    if not path.is_dir():
        yield from _read_file(path, url, max_bytes, named=True)
        return
    unreadable: list[OSError] = []
    for folder, folders, names in os.walk(path, onerror=unreadable.append):
        folders[:] = sorted(name for name in folders if name[0] != "." and not name.endswith(_ASSET_FOLDERS))
        for file in (Path(folder, name) for name in sorted(names) if name[0] != "."):
            if file.is_file():
                inner = quote(os.fsencode(file.relative_to(path).as_posix()))
                yield from _read_file(file, url and f"{url.rstrip('/')}/{inner}", max_bytes, named=False)
    yield from (Refusal(_printable(error.filename), "failed", str(error.strerror)) for error in unreadable)


def _read_file(path: Path, url: str | None, max_bytes: int, *, named: bool) -> Iterator[Offer | Refusal]:
    source = _printable(path)
    try:
        with path.open("rb") as stream:
            if _is_warc(stream.peek(4096)):
                yield from read_warc(stream, source, path.resolve().as_uri(), max_bytes)
            elif len(body := stream.read(max_bytes + 1)) > max_bytes:
                yield too_large(source, max_bytes)
            else:
                yield Offer(Page(url or path.resolve().as_uri(), body, source), named)
    except OSError as error:
        yield Refusal(source, "failed", error.strerror or str(error))


def _is_warc(start: bytes) -> bool:
    try:
        return start.startswith(_WARC_START) or zlib.decompressobj(31).decompress(start, 5) == _WARC_START
    except zlib.error:
        return False


def _printable(path: str | Path) -> str:
    """A name in an old code page, as archives from Windows leave them, is no valid text."""
    return os.fsencode(path).decode(errors="replace")
