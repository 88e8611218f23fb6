"""What is in a file: one page or document, the pages of an archive, or MARC records. Its bytes tell which."""

import re
import zlib
from collections.abc import Iterator
from io import BufferedReader, RawIOBase
from typing import IO, NamedTuple, cast
from urllib.parse import quote
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from harvester.extractors.page import Page
from harvester.files.items import Input, InputPage, InputRecord, Refusal, too_large
from harvester.files.warc import is_warc, read_warc
from mappings.marc.reading.files import Damage, place_of, read_originals, syntax_of

# As much of a file as is looked at to tell its kind.
START_BYTES = 2**16
MOST_MEMBERS = 100_000
# Text packs to a tenth or so. An archive that unpacks to far more was made to exhaust its reader.
MOST_INFLATION = 200

_ZIP_START = b"PK\x03\x04"
_ENCRYPTED_FLAG = 1
_OFFICE_PARTS = frozenset(("mimetype", "[Content_Types].xml"))
_WACZ_ARCHIVE = re.compile(r"archive/[^/]+\.warc(?:\.gz)?")
# The folders that a browser saves beside a page for its pictures and frames, and those that macOS adds.
_SIDE_FOLDERS = ("_files", ".files", "__MACOSX")


class Place(NamedTuple):
    """Where a file is."""

    source: str
    """As a report names it."""
    url: str
    """The address that the user gave for it, or else its own URI."""
    named: bool = False
    """Whether the user named this very file."""
    is_packed: bool = False


def is_side_folder(name: str) -> bool:
    return name.startswith(".") or name.endswith(_SIDE_FOLDERS)


def is_container(start: bytes) -> bool:
    return start.startswith(_ZIP_START) or is_warc(start) or syntax_of(start) is not None


def read_stream(source: IO[bytes], place: Place, max_bytes: int) -> Iterator[Input]:
    stream: BufferedReader = BufferedReader(cast(RawIOBase, source), START_BYTES)
    start = stream.peek(START_BYTES)
    if is_warc(start):
        yield from read_warc(stream, place.source, place.url, max_bytes)
    elif start.startswith(_ZIP_START) and not place.is_packed and (archive := _open_zip(stream)):
        yield from _read_zip(archive, place, max_bytes)
    elif not start.startswith(_ZIP_START) and syntax_of(start):
        yield from _read_marc(stream, place.source)
    else:
        yield _read_page(stream, place, max_bytes)


def _read_page(stream: IO[bytes], place: Place, max_bytes: int) -> Input:
    from harvester.extractors.documents.kinds import promised_kind

    body = stream.read(max_bytes + 1)
    if len(body) <= max_bytes:
        return InputPage(Page(place.url, body, place.source), place.named)
    if place.is_packed or not stream.seekable() or not promised_kind(Page(place.url, b"", place.source)):
        return too_large(place.source, max_bytes)
    return InputPage(Page(place.url, b"", place.source), place.named, is_unread=True, size=stream.seek(0, 2))


def _read_marc(stream: IO[bytes], source: str) -> Iterator[Input]:
    for position, found in enumerate(read_originals(stream), 1):
        if isinstance(found, Damage):
            yield Refusal(f"{source}, {found.place}", "failed", f"a damaged record: {found.reason}")
        else:
            yield InputRecord(found, source, place_of(position, found.number))


def _open_zip(stream: IO[bytes]) -> ZipFile | None:
    """None for a document that is an archive in form, and for what cannot be opened."""
    from harvester.extractors.documents.archive import kind_of_parts

    if not stream.seekable():
        return None
    try:
        # Windows writes Cyrillic names in its DOS code page.
        archive = ZipFile(stream, metadata_encoding="cp866")
        if not kind_of_parts(names := archive.namelist()) and _OFFICE_PARTS.isdisjoint(names):
            return archive
    except (BadZipFile, NotImplementedError, ValueError):
        pass
    stream.seek(0)
    return None


def _read_zip(archive: ZipFile, place: Place, max_bytes: int) -> Iterator[Input]:
    """As a folder is read. Of a WACZ file only the web archives are, since the rest are its indexes."""
    members = [member for member in archive.infolist() if _is_wanted(member.filename)]
    if "datapackage.json" in archive.namelist():
        members = [member for member in members if _WACZ_ARCHIVE.fullmatch(member.filename)] or members
    if len(members) > MOST_MEMBERS:
        yield Refusal(place.source, "failed", f"the archive has over {MOST_MEMBERS:,} files; unpack it first")
    elif sum(member.file_size for member in members) > max(max_bytes, MOST_INFLATION * archive.start_dir):
        reason = f"the archive unpacks to over {MOST_INFLATION} times its size; unpack it first"
        yield Refusal(place.source, "failed", reason)
    else:
        for member in members:
            url = f"{place.url.rstrip('/')}/{quote(member.filename)}"
            inner = Place(f"{place.source}/{member.filename}", url, is_packed=True)
            yield from _read_member(archive, member, inner, max_bytes)


def _is_wanted(name: str) -> bool:
    *folders, last = name.split("/")
    return bool(last) and last[0] != "." and not any(map(is_side_folder, folders))


def _read_member(archive: ZipFile, member: ZipInfo, place: Place, max_bytes: int) -> Iterator[Input]:
    # Only for these does zipfile inflate no more than is asked for.
    if member.flag_bits & _ENCRYPTED_FLAG or member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        yield Refusal(place.source, "failed", "it is encrypted or packed in an unusual way; unpack it first")
        return
    try:
        with archive.open(member) as stream:
            yield from read_stream(stream, place, max_bytes)
    except (BadZipFile, NotImplementedError, EOFError, zlib.error):
        yield Refusal(place.source, "failed", "the archive is damaged at this file")
