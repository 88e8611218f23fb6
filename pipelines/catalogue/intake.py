"""What a harvest does to the catalogue. Every function here can be repeated without effect."""

from dataclasses import replace
from typing import Literal, NamedTuple

from mappings.addresses import is_home_page, url_key
from mappings.model import Status
from pipelines.capture import Capture
from pipelines.catalogue import combining, grouping
from pipelines.catalogue.revisions import refresh, substance
from pipelines.identity import asked_address, ties_of
from pipelines.store import captures
from pipelines.store.captures import Held
from pipelines.store.connection import Store

Outcome = Literal["new", "changed", "unchanged", "merged"]


class Saved(NamedTuple):
    outcome: Outcome
    """`merged` is for a capture met for the first time whose resource has a record already."""
    id: str


def save(store: Store, capture: Capture) -> Saved:
    """Stores normalised candidates. Call `settling.settle` when the harvest ends."""
    with store.transaction():
        held = captures.held_by_key(store, capture.key)
        if held:
            capture = _filed_like(held.capture, capture)
            if _says_the_same(held, capture):
                return _saved(store, "unchanged", held.record)
        ties = ties_of(capture)
        if not held and (original := grouping.original_of_surplus(store, ties)):
            return _saved(store, "merged", original)
        first = held.record if held else grouping.open_record(store, capture)
        captures.put(store, capture, ties, first)
        record = grouping.join_partners(store, capture, ties, first)
        is_alone = store.value("SELECT count(*) FROM captures WHERE record = ?", [record]) == 1
        if not is_alone:
            record = grouping.outlive_page(store, record)
        changed = refresh(store, record)
        _refresh_rivals(store, capture, record)
        if held:
            return _saved(store, "changed" if changed else "unchanged", record)
        return _saved(store, "new" if is_alone else "merged", record)


def set_link_status(store: Store, url: str, status: Status) -> bool:
    """Notes the health of an address. Returns whether that withdrew or restored a record."""
    return _update(store, "link = ?1 WHERE address = ?2 AND link != ?1", [status, url])


def retract(store: Store, key: str) -> bool:
    """Withdraws a capture that was deleted at its source or asks not to be indexed, until it is saved."""
    return _update(store, "retracted = 1 WHERE key = ? AND NOT retracted", [key])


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
            if store.value("SELECT record FROM captures WHERE key = ?", [new_url]) != record:
                return False
        else:
            candidates = combining.readdressed(held.capture.candidates, new_url)
            moved = replace(held.capture, key=new_url, candidates=candidates)
            captures.put(store, moved, ties_of(moved), record)
        store.execute("DELETE FROM captures WHERE key = ?", [old_url])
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


def _says_the_same(held: Held, capture: Capture) -> bool:
    old = held.capture
    return (
        not held.is_retracted
        and (old.digest, old.source_name, old.topic) == (capture.digest, capture.source_name, capture.topic)
        and old.candidates.evidence == capture.candidates.evidence
        and substance(old.candidates) == substance(capture.candidates)
    )


def _refresh_rivals(store: Store, capture: Capture, record: int) -> None:
    """Another record may have taken, from a canonical link, an address that this capture now claims too."""
    if capture.channel != "oai":
        claimed = [url_key(capture.key), url_key(capture.candidates.url)]
        for rival in store.column(
            "SELECT n FROM records WHERE url_key IN (?, ?) AND n != ?", [*claimed, record]
        ):
            refresh(store, rival)


def _update(store: Store, change: str, values: list[str]) -> bool:
    with store.transaction():
        affected = set(store.column(f"UPDATE captures SET {change} RETURNING record", values))
        return sum(refresh(store, grouping.outlive_page(store, record)) for record in affected) > 0


def _saved(store: Store, outcome: Outcome, record: int) -> Saved:
    return Saved(outcome, store.value("SELECT id FROM records WHERE n = ?", [record]))
