"""Making one record of two, so that nobody's work is lost."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from mappings.authority.fields import Field, Name
from mappings.authority.record import (
    COUNTRY,
    FORMER_ID,
    HEADING,
    ID,
    PARALLEL,
    PARENT,
    RECORD_KIND,
    RELATED,
    VARIANT,
    Authority,
)

# The version, the processing data and the rules are single too.
_SINGLE = frozenset({ID, 5, 100, COUNTRY, 152, HEADING, RECORD_KIND})


class Update(NamedTuple):
    authority: Authority
    imported: Authority
    """What the next import is to be compared with."""
    disputed: bool
    """Both the file and a cataloguer have changed the heading. The file's has become a variant."""


def updated(imported: Authority, local: Authority, incoming: Authority) -> Update:
    """The incoming record, with what a cataloguer has added and removed since the last one was `imported`."""
    added = _without(local.fields, imported.fields)
    removed = _without(imported.fields, local.fields)
    # A variant stays the cataloguer's when an export of it comes back, or the next file would take it away.
    own = [field for field in added if field.tag in (VARIANT, FORMER_ID)]
    baseline = Authority(tuple(_without(incoming.fields, own)))
    added = _without(added, incoming.fields)
    taken = _SINGLE & {field.tag for field in added}
    offered = _without(incoming.fields, removed)
    result = Authority(tuple(field for field in offered if field.tag not in taken)).with_fields(added)
    if not result.all(HEADING):
        result = result.with_fields(local.all(HEADING))
    rivals = _as_variants([field for field in offered if field.tag == HEADING], result)
    return Update(result.with_fields(rivals), baseline, bool(rivals))


def absorbed(kept: Authority, other: Authority) -> Authority:
    """The kept record with all that the other adds to it. The other's heading becomes a variant."""
    taken = _SINGLE & {field.tag for field in kept.fields}
    fields = [field for field in other.fields if field.tag not in taken]
    if other.id not in ("", kept.id):
        fields.append(Field.of(FORMER_ID, [("Z", other.id)]))
    both = kept.with_fields([*_as_variants(other.all(HEADING), kept), *_without(fields, kept.fields)])
    ids = {kept.id, other.id} - {""}
    return Authority(tuple(field for field in both.fields if _target(field) not in ids))


def redirected(authority: Authority, moved: Mapping[str, str]) -> Authority:
    """A copy whose links follow the records that have `moved` to other ids."""
    fields: list[Field] = []
    for field in authority.fields:
        if (new_id := moved.get(_target(field))) is None:
            fields.append(field)
        else:
            link = Field(PARENT, new_id) if field.tag == PARENT else field.changed({"2": new_id})
            fields += _without([link], [*fields, *authority.fields])
    return Authority(tuple(fields))


def _target(field: Field) -> str:
    if field.tag in (RELATED, PARALLEL):
        return field.get("2")
    return field.lead if field.tag == PARENT else ""


def _as_variants(headings: Iterable[Field], authority: Authority) -> list[Field]:
    """Those of the headings that add a name to the record."""
    known = set(authority.keys)
    return [Field(VARIANT, field.text) for field in headings if not Name.read(field).keys <= known]


def _without(fields: Iterable[Field], others: Iterable[Field]) -> list[Field]:
    known = set(map(_gist, others))
    return [field for field in fields if _gist(field) not in known]


def _gist(field: Field) -> tuple[object, ...]:
    """Equal for fields that differ in the order of their subfields, or in the case of the codes."""
    return field.tag, field.lead, *sorted(field.subfields, key=lambda subfield: subfield[0])
