"""One field of ATHRC in UNIMARC/Authorities, and back. The rows are in unimarc.toml."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from mappings.authority.fields import Field, Name, in_heading_order, numbered
from mappings.authority.keys import site_url
from mappings.authority.record import HEADING, ID, PARALLEL, PARENT, RELATED, SITE, VARIANT
from mappings.marc.fields import Field as MarcField
from mappings.marc.fields import Subfield
from mappings.tables import packaged_table
from mappings.vocabulary.text import one_line

TABLE = packaged_table("mappings.authority", "unimarc")
PARENT_CODE = ("5", "g")

_NAMES = TABLE["names"]
_NAME_TAGS = (HEADING, VARIANT, RELATED, PARALLEL)
_ROWS = {int(tag): row for tag, row in TABLE["fields"].items()}
_IRBIS_TAGS = {row["tag"]: tag for tag, row in _ROWS.items() if "tag" in row}
# A UNIMARC field whose tag means something else in ATHRC is held under its tag plus this.
_ASIDE = 9000
_VERSION = 5
_INDICATORS = re.compile(r"[0-9a-z#|]{2}")


def to_marc(field: Field) -> list[MarcField]:
    """Nothing for a field that has no place in UNIMARC. The first is the field itself, the rest its forms."""
    tag = field.tag
    if tag in _NAME_TAGS:
        return _names_to_marc(field)
    if tag == PARENT:
        return [MarcField("510", "02", (("3", _clean(field.lead)), PARENT_CODE))] if field.lead else []
    if tag == SITE and (url := site_url(field.get("I"))):
        field = field.changed({"I": url})
    if tag - _ASIDE in TABLE["irbis_only"]:
        return _data_to_marc(field, {"tag": tag - _ASIDE})
    if tag not in _ROWS and (tag in TABLE["irbis_only"] or tag in (0, _VERSION) or tag > 999):
        return []
    if tag < 10:
        text = one_line(field.lead or field.get("A") if tag == ID else field.text)
        return [MarcField(f"{tag:03}", data=text)] if text else []
    return _data_to_marc(field, _ROWS.get(tag, {}))


def from_marc(field: MarcField) -> Field:
    tag = int(field.tag)
    if field.is_control:
        return Field(tag, _clean(field.data))
    if tag == RELATED and field.values("3") and PARENT_CODE in field.subfields and not field.values("a"):
        return Field(PARENT, one_line(field.values("3")[0]))
    if tag in _NAME_TAGS:
        return _name_from_marc(field)
    tag = tag + _ASIDE if tag in TABLE["irbis_only"] else _IRBIS_TAGS.get(tag, tag)
    row = _ROWS.get(tag, {})
    subfields = _irbis_codes(field.subfields, row)
    indicators = field.indicators
    if code := row.get("second_indicator"):
        subfields.append((code, indicators[1:].strip()))
        indicators = indicators[:1] + row["indicators"][1]
    lead = "" if indicators == row.get("indicators", "  ") else _clean(indicators).replace(" ", "#")
    if row.get("bare") and not lead and [code for code, _ in field.subfields] == [row["plain"]]:
        return Field(tag, _value(field.subfields[0][1]))
    return Field(tag, lead + _joined(subfields))


def _data_to_marc(field: Field, row: Mapping[str, Any]) -> list[MarcField]:
    indicators = row.get("indicators", "  ")
    subfields = _marc_codes(field.written, row)
    # ISIS, the ancestor of IRBIS, writes a field's indicators before its first subfield.
    if subfields and _INDICATORS.fullmatch(field.lead):
        indicators = field.lead.replace("#", " ")
    elif field.lead and "plain" in row:
        subfields.insert(0, (row["plain"], _clean(field.lead)))
    if (second := field.get(row.get("second_indicator", ""))) and _INDICATORS.fullmatch(f"#{second}"):
        indicators = indicators[0] + second
    return [MarcField(f"{row.get('tag', field.tag):03}", indicators, tuple(subfields))] if subfields else []


def _names_to_marc(field: Field) -> list[MarcField]:
    name = Name.read(field)
    rest = in_heading_order(subfield for subfield in field.subfields if subfield[0] != "A")
    entry = [("A", numbered(name.element, field.get("N")))] if name.element else []
    # UNIMARC puts control subfields first.
    subfields = sorted(_marc_codes([*entry, *rest], _NAMES), key=lambda subfield: subfield[0].isalpha())
    indicators = f"{int(name.meeting)}{name.entry}"
    forms = [
        MarcField(str(VARIANT), indicators, (("5", relation), ("a", _clean(form))))
        for code, relation in (("6", "d"), ("R", "z"))
        if field.tag != RELATED and (form := field.get(code)) not in ("", name.element)
    ]
    return [MarcField(str(field.tag), indicators, tuple(subfields)), *forms] if subfields else []


def _name_from_marc(field: MarcField) -> Field:
    subfields: list[Subfield] = []
    for code, text in _irbis_codes(field.subfields, _NAMES):
        if code in "BC" and any(earlier == "B" for earlier, _ in subfields):
            code = "3" if code == "B" else "="
        subfields.append((code, text))
    kind, entry = field.indicators[:1], field.indicators[1:2]
    subfields += [("1", entry if entry in "012" else ""), ("9", kind if kind in "01" else "")]
    subfields.sort(key=lambda subfield: (subfield[0] != "2", _NAMES["last"].find(subfield[0])))
    return Field(int(field.tag), _joined(subfields))


def _marc_codes(subfields: Iterable[Subfield], row: Mapping[str, Any]) -> list[Subfield]:
    codes = row.get("subfields", {})
    renamed = (
        (codes.get(code, code.lower()), _clean(text))
        for code, text in subfields
        if code not in row.get("irbis_only", "")
    )
    return [(code, text) for code, text in renamed if code.isascii() and code.isalnum() and text.strip()]


def _irbis_codes(subfields: Iterable[Subfield], row: Mapping[str, Any]) -> list[Subfield]:
    # Which code a name's $b or $c has in IRBIS depends on what stands before it.
    codes = {marc: irbis for irbis, marc in row.get("subfields", {}).items() if marc not in "bc"}
    return [(codes.get(code, code.upper()), text) for code, text in subfields if code.isalnum()]


def _joined(subfields: Iterable[Subfield]) -> str:
    return "".join(f"^{code}{_value(text)}" for code, text in subfields if text.strip())


def _value(text: str) -> str:
    return _clean(text).replace("^", "ˆ")


def _clean(text: str) -> str:
    """Without control characters, but with the spaces that count in coded data."""
    return text if text.isprintable() else one_line(text)
