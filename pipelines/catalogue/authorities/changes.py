"""What a cataloguer does to the authority file. The catalogue has followed when each function returns."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from mappings.authority.combining import absorbed, redirected
from mappings.authority.drafting import variant_field
from mappings.authority.keys import name_key
from mappings.authority.record import GUIDES, RELATED, Authority
from mappings.errors import HarvesterError
from mappings.model import Heading
from pipelines.catalogue.authorities.following import catch_up
from pipelines.store.authorities import file, finding, writing
from pipelines.store.authorities.matching import headings_by_key
from pipelines.store.connection import Store

_NEARLY_THE_SAME = 93
_NUMBER = re.compile(r"\d+")


class Changed(NamedTuple):
    heading: Heading
    records: int
    """How many catalogue records changed with it."""


class DuplicateError(HarvesterError):
    """The authority file has this body already, or seems to."""

    def __init__(self, name: str, headings: Iterable[Heading], advice: str) -> None:
        self.headings = list(headings)
        rivals = " and ".join(f'{heading.id} "{heading.display}"' for heading in self.headings)
        super().__init__(f'"{name}" may be {rivals}; {advice}')


def add(store: Store, authority: Authority, *, anyway: bool = False) -> Changed:
    """Makes a record. `anyway` passes one that resembles others; the very same heading never passes."""
    _check(authority)
    with store.transaction():
        _refuse_same_heading(store, authority)
        if not anyway and (rivals := duplicates_of(store, authority)):
            advice = "link the name to that record, or add it anyway if it is another body"
            raise DuplicateError(authority.name.display, rivals, advice)
        if authority.id and file.by_id(store, authority.id):
            raise HarvesterError(f'the id "{authority.id}" is taken; give another, or none')
        # A record that has been renamed keeps the id that was made from its first heading.
        attempt = 0
        while not authority.id or file.by_id(store, authority.id):
            authority, attempt = authority.with_made_id(attempt), attempt + 1
        writing.write(store, None, authority, Authority(()))
    return Changed(authority.heading, catch_up(store))


def duplicates_of(store: Store, authority: Authority) -> list[Heading]:
    """The other records that share a name with this one, or nearly. Another number means another body."""
    display = authority.name.display
    names = [name_key(name) for name in (display, *authority.variants)]
    same = [heading for fits in headings_by_key(store, names).values() for heading in fits]
    near = [
        heading
        for heading, score in finding.suggestions(store, display)
        if score >= _NEARLY_THE_SAME and _NUMBER.findall(heading.display) == _NUMBER.findall(display)
    ]
    return [heading for heading in dict.fromkeys([*same, *near]) if heading.id != authority.id]


def add_variant(store: Store, name: str, authority_id: str) -> Changed:
    with store.transaction():
        held = _established(store, authority_id)
        heading, key = held.authority.heading, name_key(name)
        variant = variant_field(name, heading.meeting)
        fits = headings_by_key(store, [key]).get(key, [])
        if others := [other for other in fits if other.id != heading.id]:
            advice = "a name of two records links to neither: merge them, or correct the catalogue records"
            raise DuplicateError(name, others, advice)
        if not fits:
            _refuse_kindred_name(held.authority, name)
            writing.write(store, held, held.authority.with_fields([variant]), held.imported)
    return Changed(heading, catch_up(store))


def save(store: Store, authority: Authority, seen_revision: int) -> Changed:
    """Replaces the record that has this one's id, unless that has changed since the cataloguer saw it."""
    _check(authority)
    with store.transaction():
        held = file.require(store, authority.id)
        if (held.authority.id, held.revision) != (authority.id, seen_revision):
            raise HarvesterError(f"authority record {authority.id} has changed meanwhile; look at it again")
        if name_key(held.authority.name.display) != name_key(authority.name.display):
            _refuse_same_heading(store, authority)
        writing.write(store, held, authority, held.imported)
    return Changed(authority.heading, catch_up(store))


def merge(store: Store, duplicate_id: str, kept_id: str) -> Changed:
    """The duplicate's names, links and notes go to the kept record, and its id leads there from now on."""
    with store.transaction():
        duplicate, kept = file.require(store, duplicate_id), _established(store, kept_id)
        if duplicate.n == kept.n:
            raise HarvesterError(f"{duplicate_id} and {kept_id} are one record already; name two")
        writing.remove(store, duplicate)
        writing.write(store, kept, absorbed(kept.authority, duplicate.authority), kept.imported)
        moved = {duplicate.authority.id: kept.authority.id}
        for other in file.linking_to(store, duplicate.authority.id):
            writing.write(store, other, redirected(other.authority, moved), other.imported)
    return Changed(kept.authority.heading, catch_up(store))


def _check(authority: Authority) -> None:
    if fault := authority.fault:
        raise HarvesterError(fault)


def _established(store: Store, authority_id: str) -> file.Held:
    held = file.require(store, authority_id)
    if held.authority.kind in GUIDES:
        raise HarvesterError(f"{authority_id} is a reference record, and no heading; choose the body's own")
    return held


def _refuse_kindred_name(authority: Authority, name: str) -> None:
    """What a body published under an earlier name stays under that name."""
    for related in authority.names(RELATED):
        if name_key(name) in related.keys:
            own_id = f" with the id {related.id}" if related.id else ""
            raise HarvesterError(
                f'"{name}" is a "see also" of {authority.id}, and no variant; add a record for it{own_id}'
            )


def _refuse_same_heading(store: Store, authority: Authority) -> None:
    if same := file.with_heading(store, authority):
        advice = "if it is another body, tell the two apart by a location or a number"
        raise DuplicateError(authority.name.display, [held.authority.heading for held in same], advice)
