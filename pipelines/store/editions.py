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
    first = last_used(store, "")
    before = last_used(store, way) or (first and first._replace(approved_only=approved_only))
    return _follow(store, way, before, Edition(mark, "", approved_only))


def of_profile(store: "Store", path: str, mark: int) -> Edition:
    """That of a profile's file, which the settings do not name."""
    way = f"profile {path}"
    return _follow(store, way, last_used(store, way) or Edition(mark, ""), Edition(mark, ""))


def _follow(store: "Store", way: str, before: Edition | None, edition: Edition) -> Edition:
    if before and before._replace(since="") == edition:
        edition = before
    elif store.value("SELECT 1 FROM records"):
        edition = edition._replace(since=store.now())
    if edition != last_used(store, way):
        # A store that cannot be written has a new edition each time, so its subscribers miss nothing.
        with suppress(sqlite3.OperationalError):
            store.set_fact(f"{_STORE} {way}".strip(), edition)
    return edition
