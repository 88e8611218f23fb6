"""The form for an authority record. Whatever it does not show, or the user does not touch, is kept."""

from collections.abc import Mapping
from typing import NamedTuple

from harvester.web.visit import text_of
from mappings.authority.fields import Field, Name
from mappings.authority.record import (
    COUNTRY,
    HEADING,
    INSTITUTION,
    NOTES,
    PARALLEL,
    RELATED,
    SITE,
    VARIANT,
    Authority,
)

_NOTE = NOTES[0]
# The subfields that the form shows. The first is the field's main value.
_CODES = {
    HEADING: "ABC691DFE", VARIANT: "A5", RELATED: "A52", PARALLEL: "A8",
    SITE: "I", INSTITUTION: "A", COUNTRY: "A", _NOTE: "A",
}  # fmt: skip
_UNREPEATABLE = (HEADING, COUNTRY)
_WITHOUT_SUBFIELDS = (COUNTRY, _NOTE)


class FieldRow(NamedTuple):
    name: str
    """What the names of its inputs begin with: the field's place in the record, or `new` and its tag."""
    values: dict[str, str]
    whole: str = ""
    """The name with the parts that the row has no input for, if there are any."""


def field_rows(authority: Authority) -> dict[int, list[FieldRow]]:
    """By tag, with a blank row wherever a field can be added."""
    rows = {}
    for tag, codes in _CODES.items():
        own = [_row(at, field) for at, field in enumerate(authority.fields) if field.tag == tag]
        can_add = not (own and tag in _UNREPEATABLE)
        rows[tag] = own + [FieldRow(f"new{tag}", dict.fromkeys(codes, ""))] * can_add
    return rows


def as_posted(authority: Authority, form: Mapping[str, object]) -> Authority:
    """A field whose main value was emptied is removed."""
    kept = (_edited(field, str(at), form) for at, field in enumerate(authority.fields))
    added = (_edited(Field(tag, ""), f"new{tag}", form) for tag in _CODES)
    return Authority(tuple(filter(None, kept))).with_fields(field for field in added if field and field.text)


def _row(place: int, field: Field) -> FieldRow:
    name = Name.read(field)
    has_more = field.tag in (VARIANT, RELATED, PARALLEL) and len(name.parts) > 1
    return FieldRow(str(place), _values(field), name.display if has_more else "")


def _edited(field: Field, row: str, form: Mapping[str, object]) -> Field | None:
    if field.tag not in _CODES:
        return field
    main = _CODES[field.tag][0]
    before = _values(field)
    after = {
        code: text_of(form, f"{row}.{code}") if f"{row}.{code}" in form else before[code] for code in before
    }
    changes = {code: text for code, text in after.items() if text != before[code]}
    if not changes:
        return field
    # A link to another record may have its number and no name.
    if not after[main] and (before[main] or not after.get("2")):
        return None
    if main in changes and not field.get(main) and (field.lead or field.tag in _WITHOUT_SUBFIELDS):
        lead = Field.of(field.tag, [(main, changes.pop(main))]).get(main)
        field = Field(field.tag, lead + "".join(field.text.partition("^")[1:]))
    return field.changed(changes) if changes else field


def _values(field: Field) -> dict[str, str]:
    main, *others = list(_CODES[field.tag])
    return {main: field.get(main) or field.lead, **{code: field.get(code) for code in others}}
