"""One record in ISO 2709, in XML or in IRBIS text. Each reader raises ValueError, with the cause."""

import re
from collections.abc import Iterable

from lxml import etree

from mappings.marc.fields import Field
from mappings.marc.iso2709 import DIRECTORY_ENTRY
from mappings.marc.reading.charsets import Decoder, decoder_for
from mappings.original import MarcFormat, Original

_LEADER = 24
_TAG = re.compile(r"[0-9A-Za-z]{3}")
_CODE = re.compile(r"[!-~]")
# Displays number a field's repeats and show the space as an underscore: `#210/1:_`.
IRBIS_FIELD = re.compile(r"\s*#(\d{1,9})(?:/\d+:[_ \xa0\t]?|:[ \xa0\t]?)(.*)", re.DOTALL)
# Nothing that is written again may hold a delimiter of ISO 2709, or what XML forbids.
_LAYOUT = re.compile(r"[\t\n\r]+")
_CONTROL = re.compile("[\x00-\x1f\ud800-\udfff\ufeff\ufffe\uffff]")


def from_iso2709(data: bytes) -> Original:
    if not (data[:5].isdigit() and data[12:17].isdigit() and data[:_LEADER].isascii()):
        raise ValueError("it does not begin with a leader")
    if not data.endswith(b"\x1d"):
        raise ValueError("it is cut short")
    directory, *contents = data[_LEADER:-1].removesuffix(b"\x1e").split(b"\x1e")
    entries = [directory[at : at + DIRECTORY_ENTRY] for at in range(0, len(directory), DIRECTORY_ENTRY)]
    if len(directory) % DIRECTORY_ENTRY or not all(
        one[:3].isalnum() and one[3:].isdigit() for one in entries
    ):
        raise ValueError("its directory is damaged")
    # The directory need not be in the order of the fields.
    order = sorted(range(len(entries)), key=lambda at: entries[at][7:])
    if not _has_lengths(contents, [int(entries[at][3:7]) - 1 for at in order]):
        raise ValueError("its fields are not as long as its directory says")
    if int(data[:5]) not in (len(data), len(data.decode(errors="replace"))):
        raise ValueError("it is not as long as its leader says")
    tags, leader = [entry[:3].decode() for entry in entries], data[:_LEADER].decode()
    marc_format = _format_of(tags, leader)
    is_marc8 = marc_format == "marc21" and (leader[9] != "a" or b"\x1b" in data)
    decode = decoder_for(b"\n".join(contents), may_be_marc8=is_marc8)
    in_order = sorted(zip(order, contents, strict=True))
    return _original(marc_format, leader, (_iso_field(tags[at], content, decode) for at, content in in_order))


def from_xml(record: etree._Element) -> Original:
    """Names are taken in any namespace and letter case, as OJS writes `dataField`."""
    fields = [_xml_field(element) for element in record.iterfind("*[@tag]")]
    leader = record.findtext("{*}leader") or ""
    return _original(_format_of([field.tag for field in fields], leader), leader, fields)


def from_irbis(text: str) -> Original:
    fields = []
    for line in filter(str.strip, re.split(r"[\r\n]", text.replace("\ufeff", ""))):
        if not (found := IRBIS_FIELD.fullmatch(line)):
            raise ValueError('a line in it is not written as "#tag: value"')
        start, *parts = found[2].rstrip().split("^")
        subfields = (("", start), *((part[:1].lower(), part[1:]) for part in parts))
        texts = tuple((code, _sound(text)) for code, text in subfields if text)
        fields += [Field(f"{int(found[1]):03}", subfields=texts)] if texts else []
    return Original("irbis", "", tuple(fields))


def _has_lengths(contents: list[bytes], lengths: list[int]) -> bool:
    """A file that was recoded to UTF-8 as a whole has its lengths in characters."""
    if list(map(len, contents)) == lengths:
        return True
    return [len(content.decode(errors="replace")) for content in contents] == lengths


def _format_of(tags: Iterable[str], leader: str) -> MarcFormat:
    """By the fields, since one format's leader on the other's record is a common fault."""
    present = set(tags)
    if "245" in present or ("200" not in present and ("008" in present or leader.endswith("4500"))):
        return "marc21"
    return "unimarc"


def _original(marc_format: MarcFormat, leader: str, fields: Iterable[Field]) -> Original:
    sound = tuple(field for field in fields if _TAG.fullmatch(field.tag) and (field.data or field.subfields))
    if not sound:
        raise ValueError("it has no fields")
    is_sound = len(leader) == _LEADER and leader.isascii() and leader.isprintable()
    return Original(marc_format, leader if is_sound else " " * _LEADER, sound)


def _iso_field(tag: str, content: bytes, decode: Decoder) -> Field:
    if Field(tag).is_control:
        return Field(tag, data=_sound(decode(content)))
    indicators, *parts = content.split(b"\x1f")
    subfields = ((part[:1].decode("latin-1"), decode(part[1:])) for part in parts)
    return _data_field(tag, indicators.decode("latin-1"), subfields)


def _xml_field(element: etree._Element) -> Field:
    tag = element.get("tag", "")
    if Field(tag).is_control:
        return Field(tag, data=_sound(element.text or ""))
    subfields = ((part.get("code", ""), "".join(part.itertext())) for part in element.iterfind("*[@code]"))
    return _data_field(tag, (element.get("ind1") or " ")[0] + element.get("ind2", ""), subfields)


def _data_field(tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> Field:
    marks = re.sub(r"[^0-9a-z|]", " ", indicators[:2].ljust(2))
    texts = ((code, _sound(text)) for code, text in subfields if _CODE.fullmatch(code))
    return Field(tag, marks, tuple((code, text) for code, text in texts if text))


def _sound(text: str) -> str:
    return text if text.isprintable() else _CONTROL.sub("", _LAYOUT.sub(" ", text.strip("\t\n\r")))
