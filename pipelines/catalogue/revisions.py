"""Bringing a record up to date: choose, apply edits, link names, UNIMARC and RDF, then write.

These stages need the record's id, its edits, its site's template and the authority file as they are at the
moment of writing, so they run inside the store's transaction.
"""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from mappings.model import Description, Record
from pipelines.catalogue import combining, thinning
from pipelines.catalogue.overlay import is_in_hidden_section, overlay
from pipelines.catalogue.review import concerns_of, warned
from pipelines.derive import derive
from pipelines.edits import is_incidental
from pipelines.store import contents, examples, records, review
from pipelines.store.authorities.usage import note_names
from pipelines.store.connection import Store
from pipelines.store.contents import Contents
from pipelines.store.packing import pack, pack_json
from pipelines.store.search.index import index_record


class Revision(NamedTuple):
    """What a record should become. Working it out only reads the store."""

    number: int
    record: Record
    contents: Contents | None
    """None if there is nothing to write."""
    has_changed: bool
    settled: bool | None
    """None leaves the revision open or closed, as it is."""
    superseded: Record | None = None
    """The state that goes into the history."""
    is_taken_back: bool = False
    """Whether the harvest has come round to the revision before its open one."""


def refresh(store: Store, number: int, *, final: bool = False, rederive: bool = False) -> bool:
    """Returns whether the record's content changed. When it did not, no byte of its UNIMARC does.

    A harvest's revision stays open to amendment until the harvest settles; a `final` one is closed at once.
    `rederive` writes what is derived even for an unchanged record.
    """
    with store.transaction():
        return commit(store, revise(store, number, final=final, rederive=rederive))


def revise(store: Store, number: int, *, final: bool = False, rederive: bool = False) -> Revision:
    old = records.by_number(store, number)
    new = _current(store, number, old)
    revision = Revision(number, new, None, True, final or None)
    if old and _same_content(old, new):
        new = replace(new, description=_with_old_fetch(new.description, old.description))
        if (new.source_name, new.topic) != (old.source_name, old.topic):
            # These are the OAI-PMH sets, whose subscribers must hear of the record.
            new = replace(new, touched=_now(store))
        revision = revision._replace(record=new, has_changed=False)
        if new == old and not rederive:
            return revision
    elif old:
        revision = _changed(store, revision, old)
    record, derived = _with_contents(store, revision.record)
    return revision._replace(record=record, contents=derived)


def commit(store: Store, revision: Revision) -> bool:
    """Call it in a transaction, with the store as `revise` found it."""
    number = revision.number
    if revision.superseded:
        contents.archive(store, number, revision.superseded)
        if not revision.settled:
            review.reopen(store, number)
    elif revision.is_taken_back:
        contents.unarchive(store, number, revision.record.revision)
    if revision.settled is not None:
        contents.set_settled(store, number, revision.settled)
    if revision.contents:
        _put(store, number, revision.record, revision.contents)
    return revision.has_changed


def write(store: Store, number: int, record: Record) -> None:
    """Writes a record and all that is derived from it."""
    _put(store, number, *_with_contents(store, record))


def substance(description: Description) -> tuple[object, ...]:
    """What must differ for a description to count as changed."""
    values = [found._replace(confidence=None) for found in description.statements if not is_incidental(found)]
    return description.url, values, description.originals


def _current(store: Store, number: int, old: Record | None) -> Record:
    """The record as its captures, edits and the authority file now make it, under its old dates."""
    harvested = combining.harvested(store, number)
    if harvested is None:
        assert old is not None, "a record starts with a capture"
        return replace(old, status="withdrawn")
    laid = overlay(store, number, harvested.description, harvested.topic)
    late = set(laid.description.warnings) - (set(harvested.description.warnings) - {thinning.WARNING})
    description = warned(laid.description, late)
    if old is None:
        record_id, entered = records.id_and_entry(store, number)
        hidden = is_in_hidden_section(store, description.url)
        old = Record(record_id, description, entered, entered, entered, hidden=hidden)
    return replace(
        old,
        description=description,
        status=harvested.status,
        source_name=harvested.source_name,
        topic=laid.topic,
        conflicts=laid.conflicts,
    )


def _same_content(one: Record, other: Record) -> bool:
    if (one.status == "withdrawn") != (other.status == "withdrawn"):
        return False
    return substance(one.description) == substance(other.description)


def _with_old_fetch(new: Description, old: Description) -> Description:
    """Of two descriptions of one substance, the doubts of the new and the dates of fetching of the old."""
    values = (found for found in new.statements if not is_incidental(found))
    statements = tuple(found if is_incidental(found) else next(values) for found in old.statements)
    return replace(new, source=old.source, statements=statements)


def _changed(store: Store, revision: Revision, old: Record) -> Revision:
    new = replace(revision.record, changed=(now := _now(store)), touched=now)
    if revision.settled or contents.is_settled(store, revision.number):
        new = replace(new, revision=old.revision + 1)
        return revision._replace(record=new, settled=bool(revision.settled), superseded=old)
    before = next(iter(records.earlier_states(store, old, most=1)), None) if old.revision > 1 else None
    if before and _same_content(before, new):
        description = _with_old_fetch(new.description, before.description)
        new = replace(new, description=description, revision=before.revision, changed=before.changed)
        return revision._replace(record=new, settled=True, is_taken_back=True)
    return revision._replace(record=new)


def _with_contents(store: Store, record: Record) -> tuple[Record, Contents]:
    derived = derive(record, store.cataloguing)
    if derived.warnings:
        record = replace(record, description=warned(record.description, derived.warnings))
    description = pack_json(record.description.to_json())
    return record, Contents(description, derived.unimarc, pack(derived.rdf), derived.stamp)


def _put(store: Store, number: int, record: Record, derived: Contents) -> None:
    contents.put(store, number, record, concerns_of(record), derived)
    index_record(store, number, record)
    note_names(store, number, record)
    examples.note_record(store, number, record.description)


def _now(store: Store) -> datetime:
    return datetime.fromisoformat(store.now())
