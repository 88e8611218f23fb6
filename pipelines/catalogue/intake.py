"""What a harvest does to the catalogue. Every function here can be repeated without effect."""

from dataclasses import replace
from typing import Literal, NamedTuple

from mappings.addresses import is_home_page, url_key
from mappings.model import Status
from pipelines.capture import Capture
from pipelines.catalogue import combining, grouping, thinning
from pipelines.catalogue.revisions import refresh, substance
from pipelines.identity import asked_address, ties_of
from pipelines.store import captures, records
from pipelines.store.captures import Held
from pipelines.store.connection import Store

Outcome = Literal["new", "changed", "unchanged", "merged"]


class Saved(NamedTuple):
    outcome: Outcome
    """`merged` is for a capture met for the first time whose resource has a record already."""
    id: str
    reason: str = ""


def save(store: Store, capture: Capture) -> Saved:
    """Stores normalised candidates. Call `settling.settle` when the harvest ends."""
    with store.transaction():
        held = captures.held_by_key(store, capture.key)
        if held:
            capture = _filed_like(held.capture, capture)
            if _has_thinned(held, capture):
                return _keep_known(store, held)
            if _says_the_same(held, capture):
                return _saved(store, "unchanged", held.record)
        ties = ties_of(capture)
        if not held and (original := grouping.original_of_surplus(store, ties)):
            return _saved(store, "merged", original)
        first = held.record if held else grouping.open_record(store, capture)
        captures.put(store, capture, ties, first)
        record = grouping.join_partners(store, capture, ties, first)
        is_alone = len(captures.keys_of(store, record)) == 1
        if not is_alone:
            record = grouping.outlive_page(store, record)
        changed = refresh(store, record)
        _refresh_rivals(store, capture, record)
        if held:
            return _saved(store, "changed" if changed else "unchanged", record)
        return _saved(store, "new" if is_alone else "merged", record)


def set_link_status(store: Store, url: str, status: Status) -> bool:
    """Notes the health of an address. Returns whether that withdrew or restored a record."""
    with store.transaction():
        return _refresh_all(store, captures.set_link_status(store, url, status))


def retract(store: Store, key: str) -> bool:
    """Withdraws a capture at once, until it is saved again. A harvest asks `withdrawing` first."""
    with store.transaction():
        return _refresh_all(store, captures.retract(store, key))


def move(store: Store, old_url: str, new_url: str) -> bool:
    """Follows a permanent redirect: the record keeps its id and its edits. Returns whether one changed.

    A page that is sent to the home page, or to another resource of the catalogue, has not moved: it is gone.
    """
    with store.transaction():
        if old_url == new_url or (is_home_page(new_url) and not is_home_page(old_url)):
            return False
        held, there = captures.held_by_key(store, old_url), captures.held_by_key(store, new_url)
        if not held:
            return there is not None and _join_by_old_address(store, there, old_url)
        record = held.record
        if there:
            if _are_strangers(store, held, there):
                return retract(store, old_url)
            record = grouping.merge(store, record, there.record)
            if captures.record_of(store, new_url) != record:
                return False
        else:
            candidates = combining.readdressed(held.capture.candidates, new_url)
            moved = replace(held.capture, key=new_url, candidates=candidates)
            captures.put(store, moved, ties_of(moved), record)
        captures.delete(store, old_url)
        captures.note_former_url(store, url_key(old_url), record)
        refresh(store, record)
        return True


def _join_by_old_address(store: Store, there: Held, old_url: str) -> bool:
    """A repository, or a landing page, may still give the address that a page or a document has left."""
    capture = replace(there.capture, candidates=replace(there.capture.candidates, source=old_url))
    if not asked_address(capture):
        return False
    captures.note_former_url(store, url_key(old_url), there.record)
    record = grouping.join_partners(store, capture, ties_of(capture), there.record)
    return refresh(store, record)


def _are_strangers(store: Store, held: Held, there: Held) -> bool:
    return (
        held.record != there.record
        and grouping.is_published(store, there.record)
        and not combining.have_one_title(store, held.capture, there.capture)
    )


def _filed_like(old: Capture, new: Capture) -> Capture:
    """A harvest that names no source, or no topic, leaves the one that the resource has."""
    topic = new.topic or old.topic if new.source_name else old.topic
    return replace(new, source_name=new.source_name or old.source_name, topic=topic)


def _has_thinned(held: Held, capture: Capture) -> bool:
    """A repository's or a library's record is written on purpose, so a shorter one is taken at its word."""
    return (
        capture.is_fetched
        and held.status != "withdrawn"
        and thinning.says_far_less(held.capture.candidates, capture.candidates)
    )


def _keep_known(store: Store, held: Held) -> Saved:
    known = held.capture.candidates
    if held.withdrawal or thinning.WARNING not in known.warnings:
        kept = replace(held.capture, candidates=known.with_statements(known.statements, [thinning.WARNING]))
        captures.put(store, kept, ties_of(kept), held.record)
        refresh(store, held.record)
    return _saved(store, "unchanged", held.record)._replace(reason=thinning.WARNING.partition(": ")[2])


def _says_the_same(held: Held, capture: Capture) -> bool:
    old = held.capture
    return (
        not (held.is_retracted or held.withdrawal)
        and old.candidates.warnings == capture.candidates.warnings
        and old.candidates.text == capture.candidates.text
        and (old.digest, old.source_name, old.topic) == (capture.digest, capture.source_name, capture.topic)
        and old.candidates.evidence == capture.candidates.evidence
        and substance(old.candidates) == substance(capture.candidates)
    )


def _refresh_rivals(store: Store, capture: Capture, record: int) -> None:
    """Another record may have taken, from a canonical link, an address that this capture now claims too."""
    if capture.is_fetched:
        for rival in records.at_addresses(store, (capture.key, capture.candidates.url)):
            if rival != record:
                refresh(store, rival)


def _refresh_all(store: Store, numbers: set[int]) -> bool:
    return sum(refresh(store, grouping.outlive_page(store, record)) for record in numbers) > 0


def _saved(store: Store, outcome: Outcome, record: int) -> Saved:
    return Saved(outcome, records.id_and_entry(store, record)[0])
