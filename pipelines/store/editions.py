"""When the way of writing records last changed. Every record counts as changed at that time.

Each way out has an edition of its own, since its subscribers hold only what it gave them. One that is used
for the first time starts from the store's edition, which harvests and `rebuild` keep.
"""

import sqlite3
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from mappings.fingerprint import fingerprint

if TYPE_CHECKING:
    from pipelines.store.connection import Store

_STORE = "edition"


class Edition(NamedTuple):
    fingerprint: int
    since: str
    """A time in the store's form; empty while records were never written in another way."""
    approved_only: bool = False


def note(store: "Store") -> None:
    current(store, "", fingerprint(store.cataloguing))


def last_used(store: "Store", way: str) -> Edition | None:
    kept = store.fact(f"{_STORE} {way}".strip())
    return Edition(*kept) if kept else None


def current(store: "Store", way: str, mark: int, approved_only: bool = False) -> Edition:
    """The edition of a way out that now writes records under this fingerprint. A new one is remembered."""
    used = last_used(store, way)
    before = used or last_used(store, "")
    if before and before.fingerprint == mark and (used is None or used.approved_only == approved_only):
        since = before.since
    else:
        since = store.now() if store.value("SELECT 1 FROM records") else ""
    edition = Edition(mark, since, approved_only)
    if edition != used:
        # A store that cannot be written has a new edition each time, so its subscribers miss nothing.
        with suppress(sqlite3.OperationalError):
            store.set_fact(f"{_STORE} {way}".strip(), edition)
    return edition
