"""UNIMARC/Authorities in ISO 2709.

UNIMARC has no place for some of what ATHRC holds. So a field that would not come back as it is travels a
second time, verbatim, in the local field 990, which other systems can ignore. When the record comes back,
that copy counts only if the standard field that was made from it is still there, unchanged.
"""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import NamedTuple

from mappings.authority.crosswalk import PARENT_CODE, TABLE, from_marc, to_marc
from mappings.authority.fields import Field
from mappings.authority.record import PARENT, RECORD_KIND, Authority, Entry
from mappings.cataloguing import Agency
from mappings.marc.charset import encodable_field
from mappings.marc.fields import Field as MarcField
from mappings.marc.fields import MarcRecord
from mappings.marc.iso2709 import read_record
from mappings.marc.limits import Draft, fit
from mappings.marc.unimarc import CHARACTER_SETS
from mappings.model import Heading

_CARRIER = "990"
_CARRIER_MARK = ("2", "ATHRC")
_CARRIED = re.compile(r"#(\d{1,9}): (.*)")
_KINDS = {code: kind for kind, code in TABLE["record_kinds"].items()}
_CODED_LENGTH = 23
_BETWEEN_RECORDS = b"\r\n\t \x00\x1a"


class Life(NamedTuple):
    entered: datetime
    changed: datetime
    is_revised: bool


def marc_record(
    authority: Authority,
    life: Life,
    agency: Agency,
    encoding: str,
    heading_of: Callable[[str], Heading | None],
) -> MarcRecord:
    """`heading_of` names the parent bodies, of which ATHRC has only the ids."""
    fields = [MarcField("005", data=f"{life.changed:%Y%m%d%H%M%S}.0")]
    carriers = []
    for field in authority.fields:
        made = _standard(field)
        if [_read_back(one) for one in made] != [field] and field != _kind_field(authority.kind):
            carriers.append(_carrier(a=f"#{field.tag}: {field.text}"))
        if made and field.tag == PARENT and (parent := heading_of(field.lead)):
            indicators = f"{int(parent.meeting)}{parent.entry}"
            made = [MarcField("510", indicators, (*made[0].subfields, *parent.subfields))]
        fields += made
    tags = {field.tag for field in fields}
    supplied = [field for field in _mandatory(authority, life, agency) if field.tag not in tags]
    # Koha puts its own number in 001, and could not match a second load without this.
    number = MarcField("035", subfields=(("a", f"({agency.code.strip()}){authority.id}"),))
    supplied += [] if number in fields else [number]
    layout = _carrier(b=_tags(authority.fields), c=_tags(supplied))
    fields = sorted([*supplied, *fields, layout, *carriers], key=lambda field: field.tag)
    fields = [_declaring(field, encoding) for field in fields]
    written = [encodable_field(field, encoding) for field in fields]
    name = f"record {authority.id}"
    fitted = fit([Draft(field, name, essential=field.tag < "300") for field in written], encoding)
    replaced = [f"{name}: characters that {encoding} lacks are replaced"] if written != fields else []
    kind = TABLE["record_kinds"].get(authority.kind, "x")
    leader = f"00000{'c' if life.is_revised else 'n'}{kind}  b2200000   450 "
    return MarcRecord(leader, fitted.fields, encoding, [*replaced, *fitted.warnings])


def is_iso2709(data: bytes) -> bool:
    return b"\x1e\x1d" in data or re.match(rb"\d{5}[a-z]{2}.{3}22\d{5}", data) is not None


def read_file(data: bytes) -> Iterator[Entry]:
    chunks = (chunk.lstrip(_BETWEEN_RECORDS) for chunk in data.removeprefix(codecs.BOM_UTF8).split(b"\x1d"))
    for number, chunk in enumerate(filter(None, chunks), 1):
        place = f"record {number}"
        try:
            record = _decoded(chunk + b"\x1d")
        except ValueError as cause:
            yield Entry(place, None, f"{cause}; export it again")
            continue
        fault = _fault(record)
        yield Entry(place, None, fault) if fault else Entry.checked(place, _authority(record))


def _standard(field: Field) -> list[MarcField]:
    made = to_marc(field)
    is_unfit = field.tag == 100 and made and len(_coded(made[0])) < _CODED_LENGTH
    return [] if is_unfit else made


def _carrier(**texts: str) -> MarcField:
    """$a is a field verbatim, $b the order of the tags, $c the mandatory fields that had to be supplied."""
    subfields = ((code, re.sub("[\x00-\x1f]", " ", text)) for code, text in texts.items() if text)
    return MarcField(_CARRIER, subfields=(_CARRIER_MARK, *subfields))


def _tags(fields: Iterable[Field | MarcField]) -> str:
    return " ".join(str(field.tag) for field in fields)


def _kind_field(kind: str) -> Field | None:
    """The field 920 that the leader stands for."""
    return Field(RECORD_KIND, kind) if kind in TABLE["record_kinds"] else None


def _mandatory(authority: Authority, life: Life, agency: Agency) -> list[MarcField]:
    status = "a" if TABLE["record_kinds"].get(authority.kind, "x") == "x" else "x"
    script = "ba" if agency.language == "eng" else "ca"
    source = (("a", agency.country), ("b", agency.code), ("c", f"{life.changed:%Y%m%d}"))
    return [
        MarcField(
            "100", subfields=(("a", f"{life.entered:%Y%m%d}{status}{agency.language}y{'':8}{script}0"),)
        ),
        MarcField("152", subfields=(("a", TABLE["rules"]),)),
        MarcField("801", " 0", tuple((code, text) for code, text in source if text)),
    ]


def _coded(field: MarcField) -> str:
    return next(iter(field.values("a")), "")


def _declaring(field: MarcField, encoding: str) -> MarcField:
    """Field 100 with the character sets of this file."""
    if field.tag != "100":
        return field
    subfields = (
        (code, f"{text[:13]}{CHARACTER_SETS[encoding]}{text[21:]}" if code == "a" else text)
        for code, text in field.subfields
    )
    return field._replace(subfields=tuple(subfields))


def _decoded(data: bytes) -> MarcRecord:
    """What is valid UTF-8 is read as that, since a file is often converted and its 100 left as it was."""
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        declared = next(map(_coded, read_record(data, "latin-1").tagged("100")), "")[13:17]
        pages = {**TABLE["code_pages"], "50": "utf-8"}
        encoding = pages.get(declared[:2]) or pages.get(declared[2:])
        if encoding is None and "03" in (declared[:2], declared[2:]):
            raise ValueError("it is in ISO 5426, and not in UTF-8") from None
        return read_record(data, encoding or "cp1251")
    return read_record(data)


def _fault(record: MarcRecord) -> str | None:
    if record.leader[6] not in _KINDS:
        return "this is a bibliographic record; give a file of UNIMARC/Authorities"
    if record.leader[5] == "d":
        return "it is marked as deleted; if its id is in the store, merge it into the record that replaces it"
    if not any(record.tagged("210")):
        return "there is no field 210, so this is no corporate name in UNIMARC"
    if odd := [field.tag for field in record.fields if not field.tag.isdigit()]:
        return f'"{odd[0]}" is no tag of UNIMARC; remove that field'
    return None


def _authority(record: MarcRecord) -> Authority:
    carriers = [field for field in record.tagged(_CARRIER) if _CARRIER_MARK in field.subfields]
    standard = [field for field in record.fields if field.tag != "005" and field not in carriers]
    kind = Field(RECORD_KIND, _KINDS[record.leader[6]])
    if not carriers:
        return Authority((*map(from_marc, standard), kind))
    carried, order, supplied = ([text for one in carriers for text in one.values(code)] for code in "abc")
    for tag in " ".join(supplied).split():
        if first := next((field for field in standard if field.tag == tag), None):
            standard.remove(first)
    fields = _restored(standard, carried)
    tags = [int(tag) for tag in re.findall(r"\d{1,9}", " ".join(order))]
    if tags.count(RECORD_KIND) > sum(field.tag == RECORD_KIND for field in fields):
        fields.insert(0, kind)
    return _in_order(fields, tags)


def _restored(standard: list[MarcField], carried: list[str]) -> list[Field]:
    """The fields of a record that was exported from here, each verbatim if its copy still holds."""
    places: list[MarcField | Field | None] = list(standard)
    for found in filter(None, map(_CARRIED.fullmatch, carried)):
        original = Field(int(found[1]), found[2])
        made = _standard(original)
        if not made:
            places.append(original)
        elif made[0] in places:
            at = places.index(made[0])
            places[at] = original
            for form in made[1:]:
                if form in places:
                    places[places.index(form)] = None
    return [_read_back(field) if isinstance(field, MarcField) else field for field in places if field]


def _read_back(field: MarcField) -> Field:
    """The name of a parent body was only added for the journey."""
    if field.tag == "510" and PARENT_CODE in field.subfields and field.values("3"):
        field = field._replace(subfields=(("3", field.values("3")[0]), PARENT_CODE))
    return from_marc(field)


def _in_order(fields: list[Field], tags: list[int]) -> Authority:
    """Fields that another system has added go where their tags belong."""
    waiting: dict[int, list[Field]] = {}
    for field in fields:
        waiting.setdefault(field.tag, []).append(field)
    ordered = [waiting[tag].pop(0) for tag in tags if waiting.get(tag)]
    return Authority(tuple(ordered)).with_fields(field for rest in waiting.values() for field in rest)
