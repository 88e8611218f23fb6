"""The list of changes that subscribers follow: every record that was ever public, by its last change."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from mappings.fingerprint import fingerprint
from mappings.model import Record
from pipelines.store import editions, records
from pipelines.store.connection import Store, timestamp
from pipelines.store.search.visibility import Visibility

Group = tuple[Literal["source", "topic"], str]


class Position(NamedTuple):
    touched: str = ""
    number: int = 0


class Change(NamedTuple):
    position: Position
    id: str
    groups: list[Group]
    record: Record | None
    """None for a deletion: what is no longer public, or was merged into another record."""


@dataclass(frozen=True)
class Window:
    """Times are in the store's form, and both ends count."""

    visibility: Visibility
    since: str = ""
    until: str = "9999-99"
    group: Group | None = None

    def under(self, edition: str) -> "Window":
        """With every earlier change counted as made at the time of this edition."""
        if self.until < edition:
            return replace(self, until="")
        return replace(self, since="") if self.since <= edition else self


def edition_since(store: Store, visibility: Visibility) -> str:
    """When subscribers began to get records as they do now; empty if they never got them otherwise."""
    approved_only = visibility is Visibility.APPROVED
    before = editions.last_used(store, "oai")
    if approved_only and before and not before.approved_only:
        # They hold records that were never approved, and must hear that those are gone.
        store.execute("UPDATE published SET was_approved = 1 WHERE NOT was_approved")
    return editions.current(store, "oai", fingerprint(store.cataloguing), approved_only).since


def note_record(store: Store, number: int, record: Record) -> None:
    values = [number, timestamp(record.touched), record.source_name, record.topic]
    if record.is_deleted:
        store.execute("UPDATE published SET touched = ?2 WHERE record = ?1", values[:2])
        return
    store.execute("DELETE FROM published WHERE dropped_id = ?", [record.id])
    store.execute(
        "INSERT INTO published VALUES (?1, ?2, ?3, ?4, ?5, NULL) ON CONFLICT (record)"
        " DO UPDATE SET touched = ?2, source = ?3, topic = ?4, was_approved = was_approved OR ?5",
        [*values, record.approved],
    )


def note_dropped(store: Store, number: int) -> None:
    store.execute(
        "UPDATE published SET touched = ?2, dropped_id = (SELECT id FROM records WHERE n = ?1)"
        " WHERE record = ?1",
        [number, store.now()],
    )


def changes_after(store: Store, window: Window, after: Position, limit: int) -> list[Change]:
    where, values = _within(window)
    after = max(after, Position(window.since))
    # SQLite would seek `(touched, record) > (?, ?)` by the time alone, then walk that whole second.
    rows = store.execute(
        f"SELECT * FROM published WHERE {where} AND touched = :at AND record > :number UNION ALL"
        f" SELECT * FROM published WHERE {where} AND touched > :at ORDER BY touched, record LIMIT :limit",
        {**values, "at": after.touched, "number": after.number, "limit": limit},
    )
    return list(_changes(store, rows.fetchall(), window.visibility))


def count_changes(store: Store, window: Window) -> int:
    where, values = _within(window)
    return int(store.value(f"SELECT count(*) FROM published WHERE {where} AND touched >= :since", values))


def last_change(store: Store, record_id: str, visibility: Visibility) -> Change | None:
    """None for a record that was never public."""
    rows = store.execute(
        "SELECT * FROM published WHERE (record = (SELECT n FROM records WHERE id = :id) OR dropped_id = :id)"
        f" AND {_audience(visibility)}",
        {"id": record_id},
    )
    return next(_changes(store, rows.fetchall(), visibility), None)


def groups(store: Store, visibility: Visibility) -> Iterator[Group]:
    """The sources and topics that have had a public record."""
    for column in ("source", "topic"):
        query = f"SELECT min({column}) FROM published WHERE {column} > ? AND {_audience(visibility)}"
        name = ""
        while name := store.value(query, [name]):
            yield column, name


def earliest_change(store: Store) -> str | None:
    earliest: str | None = store.value("SELECT min(touched) FROM published")
    return earliest


def _audience(visibility: Visibility) -> str:
    return "was_approved" if visibility is Visibility.APPROVED else "1"


def _within(window: Window) -> tuple[str, dict[str, Any]]:
    where = f"{_audience(window.visibility)} AND touched <= :until"
    values = {"since": window.since, "until": window.until}
    if window.group:
        return f"{where} AND {window.group[0]} = :group", {**values, "group": window.group[1]}
    return where, values


def _changes(store: Store, rows: list[Any], visibility: Visibility) -> Iterator[Change]:
    for row in rows:
        record = records.by_number(store, row["record"])
        yield Change(
            Position(row["touched"], row["record"]),
            record.id if record else row["dropped_id"],
            [(column, row[column]) for column in ("source", "topic") if row[column]],
            record if record and visibility.admits(record) else None,
        )
