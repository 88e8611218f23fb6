"""The ZIP archives that EPUB, Office and OpenDocument files are."""

from collections.abc import Sequence
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from lxml import etree

from harvester.extractors.documents.contents import COMPOUND_FILE, PART_BYTES, TooLargeError, UnreadableError
from harvester.extractors.xmltree import parse_xml

_ENCRYPTED_FLAG = 1
_OPEN_DOCUMENTS = {
    b"mimetypeapplication/vnd.oasis.opendocument.text": "odt",
    b"mimetypeapplication/vnd.oasis.opendocument.presentation": "odp",
}
_TELLING_PARTS = {
    "META-INF/container.xml": "epub",
    "word/document.xml": "docx",
    "ppt/presentation.xml": "pptx",
}


class Archive:
    def __init__(self, body: bytes, max_bytes: int) -> None:
        # Office wraps a password-protected file in its older container.
        if body.startswith(COMPOUND_FILE):
            raise UnreadableError("is encrypted or in an older format")
        self._zip = ZipFile(BytesIO(body))
        members = self._zip.infolist()
        if sum(member.file_size for member in members) > max_bytes:
            raise TooLargeError
        if any(member.flag_bits & _ENCRYPTED_FLAG for member in members):
            raise UnreadableError("is encrypted")
        # Only for these does zipfile inflate no more than is asked for.
        if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
            raise UnreadableError("is compressed in a way that its format forbids")

    @property
    def names(self) -> list[str]:
        return self._zip.namelist()

    def start_of(self, name: str) -> bytes:
        """Nothing when there is no such part."""
        try:
            with self._zip.open(name) as part:
                return part.read(PART_BYTES)
        except KeyError:
            return b""

    def tree(self, name: str) -> etree._Element:
        """The start of an XML part; an empty element when there is no such part."""
        return parse_xml(self.start_of(name))


def kind_of_archive(body: bytes) -> str | None:
    if kind := next((kind for start, kind in _OPEN_DOCUMENTS.items() if start in body[:120]), None):
        return kind
    try:
        return kind_of_parts(ZipFile(BytesIO(body)).namelist())
    except (BadZipFile, NotImplementedError, ValueError):
        return None


def kind_of_parts(names: Sequence[str]) -> str | None:
    """The kind of document that an archive with these parts is."""
    if len(names) == 1 and names[0].lower().endswith(".fb2"):
        return "fb2"
    return next((kind for part, kind in _TELLING_PARTS.items() if part in names), None)
