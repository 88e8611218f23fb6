"""The log of changes that were made to many records at once."""

from datetime import datetime
from typing import NamedTuple

from pipelines.store.connection import Store


class BulkEdit(NamedTuple):
    n: int
    user: str
    at: datetime
    element: str
    value: str
    """Empty where each record got its own suggestions."""
    is_undone: bool
    records: int


def begin(store: Store, user: str, element: str, value: str) -> int:
    query = "INSERT INTO bulk_edits (user, at, element, value) VALUES (?, ?, ?, ?)"
    return store.execute(query, [user, store.now(), element, value]).lastrowid or 0


def latest(store: Store, limit: int) -> list[BulkEdit]:
    """Those that changed a record, the newest first."""
    rows = store.execute(
        "SELECT n, user, at, element, value, undone, (SELECT count(*) FROM edits WHERE bulk = bulk_edits.n)"
        " AS size FROM bulk_edits WHERE size ORDER BY n DESC LIMIT ?",
        [limit],
    )
    return [
        BulkEdit(n, user, datetime.fromisoformat(at), element, value, bool(undone), size)
        for n, user, at, element, value, undone, size in rows
    ]


def edits_to_undo(store: Store, bulk: int) -> dict[int, int]:
    """The number of each record's edit, by the record's row number. Empty once the whole is undone."""
    query = (
        "SELECT record, e.n FROM edits AS e JOIN bulk_edits AS b ON bulk = b.n WHERE b.n = ? AND NOT undone"
    )
    return dict(map(tuple, store.execute(query, [bulk])))


def mark_undone(store: Store, bulk: int) -> None:
    store.execute("UPDATE bulk_edits SET undone = 1 WHERE n = ?", [bulk])
