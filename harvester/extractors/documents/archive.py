"""The ZIP archives that EPUB, DOCX and ODT files are."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from lxml import etree

from harvester.extractors.documents.contents import TooLargeError, UnreadableError
from harvester.extractors.xmltree import parse_xml

# Properties and a first page lie within this much of a part, and a tree takes many times its source.
_PART_BYTES = 2**20
_ENCRYPTED_FLAG = 1
# Office wraps a password-protected file in its older container.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ODT_START = b"mimetypeapplication/vnd.oasis.opendocument.text"


class Archive:
    def __init__(self, body: bytes, max_bytes: int) -> None:
        if body.startswith(_COMPOUND_FILE):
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

    def tree(self, name: str) -> etree._Element:
        """The start of an XML part; an empty element when there is no such part."""
        try:
            with self._zip.open(name) as part:
                return parse_xml(part.read(_PART_BYTES))
        except KeyError:
            return parse_xml(b"")


def kind_of_archive(body: bytes) -> str | None:
    if _ODT_START in body[:100]:
        return "odt"
    try:
        names = ZipFile(BytesIO(body)).namelist()
    except (BadZipFile, NotImplementedError, ValueError):
        return None
    if "META-INF/container.xml" in names:
        return "epub"
    return "docx" if "word/document.xml" in names else None
