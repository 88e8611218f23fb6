"""Reads the records of an ISO 2709 or XML file one at a time, damaged ones included."""

import codecs
from collections.abc import Iterator
from io import BufferedReader
from pathlib import Path

from lxml import etree

from mappings.errors import HarvesterError
from mappings.marc.fields import Field, MarcRecord
from mappings.marc.iso2709 import RECORD_LIMIT, read_record
from mappings.marc.unimarc import CHARACTER_SETS

_TERMINATOR = b"\x1d"
# What editors and transfers in text mode leave between and after records.
_PADDING = b"\r\n\x1a\x00\t "
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def read_records(path: Path) -> Iterator[MarcRecord | str]:
    """Each record, or in its place the reason why it cannot be read."""
    with path.open("rb") as stream:
        head = stream.peek(4096)[:4096].removeprefix(codecs.BOM_UTF8).lstrip(_PADDING)
        if head.startswith((b"<", *_UTF16_MARKS)):
            yield from _xml_records(stream, path)
        elif head[:5].isdigit() or b"\x1e" in head:
            yield from map(_iso_record, _iso_chunks(stream))
        elif head:
            raise HarvesterError(
                f"{path} is neither ISO 2709 nor XML; export it as unimarc, marc21 or marcxml"
            )


def is_unimarc(record: MarcRecord) -> bool:
    """By its fields, since one format's leader on the other's record is a common fault."""
    tags = {field.tag for field in record.fields}
    if "245" in tags or "200" in tags:
        return "245" not in tags
    return "008" not in tags and not record.leader.endswith("4500")


def _iso_chunks(stream: BufferedReader) -> Iterator[bytes]:
    rest = stream.read(3).removeprefix(codecs.BOM_UTF8)
    while block := stream.read(1 << 16):
        *records, rest = (rest + block).split(_TERMINATOR)
        yield from (record.lstrip(_PADDING) + _TERMINATOR for record in records)
        # What has no terminator within reach is damaged anyway, and must not fill the memory.
        rest = rest[: 2 * RECORD_LIMIT]
    if rest := rest.strip(_PADDING):
        yield rest


def _iso_record(data: bytes) -> MarcRecord | str:
    try:
        record = read_record(data, "latin-1")
        encoding = _declared_encoding(record)
        return read_record(data, encoding) if encoding else record
    except ValueError as error:
        return str(error)


def _declared_encoding(record: MarcRecord) -> str | None:
    if not is_unimarc(record):
        return "utf-8" if record.leader[9] == "a" else None
    declared = "".join(coded[26:30] for field in record.tagged("100") for coded in field.values("a"))
    return next((name for name, code in CHARACTER_SETS.items() if declared == code[:4]), None)


def _xml_records(stream: BufferedReader, path: Path) -> Iterator[MarcRecord]:
    try:
        for _, element in etree.iterparse(stream, tag="{*}record", resolve_entities=False):
            # OAI-PMH and SRU have a `record` of their own around the MARC one.
            if (leader := element.findtext("{*}leader")) is not None:
                yield MarcRecord(leader, [_xml_field(child) for child in element.iterfind("{*}*[@tag]")])
            element.clear()
            while (parent := element.getparent()) is not None and element.getprevious() is not None:
                del parent[0]
    except etree.XMLSyntaxError as error:
        raise HarvesterError(f"{path} is not well-formed XML: {error.msg}; export it again") from None


def _xml_field(element: etree._Element) -> Field:
    tag = element.get("tag", "")
    if Field(tag).is_control:
        return Field(tag, data=element.text or "")
    subfields = tuple((part.get("code", ""), part.text or "") for part in element.iterfind("{*}subfield"))
    return Field(tag, element.get("ind1", "") + element.get("ind2", ""), subfields)
