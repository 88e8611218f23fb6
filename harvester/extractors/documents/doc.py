"""Word and PowerPoint files of Office 97 to 2003: their properties, but not their text."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from io import BytesIO

from olefile import OleFileIO

from harvester.extractors.documents.contents import COMPOUND_FILE, Contents, UnreadableError
from harvester.extractors.documents.properties import statements_of
from harvester.extractors.encoding import decode

_SUMMARY = "\x05SummaryInformation"
# The numbers of the properties in that stream.
_NAMES = {
    2: "title", 3: "subject", 4: "author", 5: "keywords", 6: "comments",
    12: "create_time", 13: "last_saved_time",
}  # fmt: skip
_CODE_PAGE, _PAGE_COUNT = 1, 14
_LARGEST_SUMMARY = 2**20
_OTHER_CODE_PAGES = {65001: "utf-8", 1200: "utf-16-le", 10000: "mac-roman", 10007: "mac-cyrillic"}


def read(body: bytes, _max_bytes: int) -> Contents:
    if not body.startswith(COMPOUND_FILE):
        raise UnreadableError("is damaged")
    with OleFileIO(BytesIO(body)) as container:
        if container.exists("EncryptedPackage"):
            raise UnreadableError("is encrypted")
        if not container.exists(_SUMMARY) or container.get_size(_SUMMARY) > _LARGEST_SUMMARY:
            return Contents()
        summary = container.getproperties(_SUMMARY, convert_time=True)
    pages = summary.get(_PAGE_COUNT)
    return Contents(
        list(statements_of("doc", _properties(summary))), pages if isinstance(pages, int) else None
    )


def _properties(summary: Mapping[int, object]) -> Iterator[tuple[str, str]]:
    code_page = number % 2**16 if isinstance(number := summary.get(_CODE_PAGE), int) else 0
    for key, name in _NAMES.items():
        value = summary.get(key)
        if isinstance(value, bytes):
            yield name, _decoded(value, _OTHER_CODE_PAGES.get(code_page, f"cp{code_page}"))
        elif isinstance(value, str):
            yield name, value
        # A time that was never set is the start of 1601.
        elif isinstance(value, datetime) and value.year > 1980:
            yield name, value.date().isoformat()


def _decoded(value: bytes, encoding: str) -> str:
    try:
        return value.decode(encoding, "replace")
    except LookupError:
        return decode(value)
