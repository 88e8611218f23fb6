"""Loading a file of authority records. Loading it again changes nothing."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal

from mappings.authority import irbis, unimarc
from mappings.authority.combining import Update, absorbed, redirected, updated
from mappings.authority.record import Authority, Entry
from mappings.errors import HarvesterError
from pipelines.catalogue.authorities.following import catch_up
from pipelines.store.authorities import file, writing
from pipelines.store.authorities.exporting import LINE_END
from pipelines.store.connection import Store

_BATCH = 500

Outcome = Literal["new", "updated", "unchanged"]


@dataclass
class Loaded:
    counts: Counter[Outcome] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)
    """For each record that was not loaded, its place in the file and the cause."""
    notes: list[str] = field(default_factory=list)
    """The records that were loaded otherwise than the file has them."""
    records: int = 0
    """How many catalogue records changed."""


def load(store: Store, data: bytes, name: str, on_progress: Callable[[str], None] = lambda _: None) -> Loaded:
    """Reads IRBIS text or UNIMARC/Authorities, whichever the data is, and updates the catalogue."""
    is_marc = unimarc.is_iso2709(data)
    entries = unimarc.read_file(data) if is_marc else irbis.read_file(data, name)
    loaded = Loaded()
    places: dict[str, str] = {}
    while batch := list(islice(entries, _BATCH)):
        with store.transaction():
            for entry in batch:
                _load_entry(store, entry, places, loaded)
        on_progress(f"{loaded.counts.total():,} read")
    if not loaded.counts and not loaded.faults:
        raise HarvesterError(f"{name} holds no records; give a file of IRBIS text or UNIMARC/Authorities")
    if loaded.counts and not is_marc:
        store.set_fact(LINE_END, "\r\n" if b"\r" in data else "\n")
    loaded.records = catch_up(store, lambda changed: on_progress(f"{changed:,} catalogue records updated"))
    return loaded


def _load_entry(store: Store, entry: Entry, places: dict[str, str], loaded: Loaded) -> None:
    if entry.authority is None:
        loaded.faults.append(f"{entry.place}: {entry.fault}")
        return
    incoming = entry.authority if entry.authority.id else entry.authority.with_made_id()
    if (first := places.setdefault(incoming.id, entry.place)) != entry.place:
        what = f"id {incoming.id}" if entry.authority.id else "heading"
        loaded.faults.append(f"{entry.place}: the record at {first} has the same {what}; keep one of them")
        return
    held = file.by_id(store, incoming.id)
    if held is None and not entry.authority.id and len(same := file.with_heading(store, incoming)) == 1:
        held, incoming = same[0], entry.authority
    if held is None:
        writing.write(store, None, incoming, incoming)
        loaded.counts["new"] += 1
        return
    update = _update(store, held, incoming)
    writing.write(store, held, update.authority, update.imported)
    loaded.counts["unchanged" if update.authority == held.authority else "updated"] += 1
    if update.disputed:
        loaded.notes.append(
            f"{entry.place}: {incoming.id} keeps the heading it was given here; the file's is now a variant"
        )
    elif incoming.id not in ("", held.authority.id):
        loaded.notes.append(
            f"{entry.place}: {incoming.id} has been merged into {held.authority.id}, and stays so"
        )


def _update(store: Store, held: file.Held, incoming: Authority) -> Update:
    # The second is an export from here that has come back: what the cataloguers changed is still theirs.
    if incoming in (held.imported, held.authority):
        return Update(held.authority, held.imported, False)
    if incoming.id == held.authority.id:
        return updated(held.imported, held.authority, incoming)
    # Another record of the same body can add to this one, but takes nothing from it.
    heirs = {link.id: file.by_id(store, link.id) for link in incoming.links}
    moved = {old: heir.authority.id for old, heir in heirs.items() if heir and heir.authority.id != old}
    return Update(absorbed(held.authority, redirected(incoming, moved)), held.imported, False)
