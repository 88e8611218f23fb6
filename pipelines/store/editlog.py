"""The log of what cataloguers did to each record."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Literal, NamedTuple

from mappings.model import Statement
from pipelines.edits import Correction
from pipelines.store.connection import Store, read_json, to_json

Action = Literal["edit", "undo", "keep", "hide", "hide-section", "unhide", "approve", "unapprove"]


class Edit(NamedTuple):
    n: int
    user: str
    at: datetime
    action: Action
    changes: Mapping[str, Correction | None]
    """By element. None gives the element back to the harvest."""
    bulk: int | None = None
    """The change to many records that it is a part of."""


def edits_of(store: Store, record: int) -> list[Edit]:
    """The oldest first."""
    rows = store.execute(
        "SELECT n, user, at, action, changes, bulk FROM edits WHERE record = ? ORDER BY n", [record]
    )
    return [
        Edit(n, user, datetime.fromisoformat(at), action, _from_json(changes), bulk)
        for n, user, at, action, changes, bulk in rows
    ]


def last_corrected_by(store: Store, user: str) -> int | None:
    """The row number of the record that this user has just corrected, if any."""
    number: int | None = store.value(
        "SELECT record FROM (SELECT * FROM edits ORDER BY n DESC LIMIT 100)"
        " WHERE user = ? AND action = 'edit' ORDER BY n DESC",
        [user],
    )
    return number


def corrections(edits: Iterable[Edit]) -> dict[str, Correction]:
    """What is in force after these edits."""
    latest = {element: change for edit in edits for element, change in edit.changes.items()}
    return {element: change for element, change in latest.items() if change}


def append(
    store: Store,
    record: int,
    user: str,
    action: Action,
    changes: Mapping[str, Correction | None],
    bulk: int | None = None,
) -> None:
    data = {
        element: change
        and {"statements": [s.to_json() for s in change.statements], "harvested": change.harvested}
        for element, change in changes.items()
    }
    store.execute(
        "INSERT INTO edits (record, user, at, action, changes, bulk) VALUES (?, ?, ?, ?, ?, ?)",
        [record, user, store.now(), action, to_json(data), bulk],
    )


def mark_reviewed(store: Store, record: int, reviewed: bool) -> None:
    """Notes that a cataloguer has seen the record's present concerns, or forgets it."""
    store.execute("UPDATE records SET reviewed = iif(?, concerns, 0) WHERE n = ?", [reviewed, record])


def existing(store: Store, records: Iterable[int]) -> list[int]:
    query = "SELECT n FROM json_each(?) JOIN records ON n = value ORDER BY key"
    return store.column(query, [to_json(list(records))])


def close_revision(store: Store, record: int) -> None:
    store.execute("UPDATE records SET settled = 1 WHERE n = ?", [record])


def _from_json(text: str) -> dict[str, Correction | None]:
    return {
        element: change
        and Correction(
            tuple(map(Statement.from_json, change["statements"])), tuple(map(tuple, change["harvested"]))
        )
        for element, change in read_json(text).items()
    }
