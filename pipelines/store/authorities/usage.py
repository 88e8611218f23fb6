"""Which catalogue records bear which names."""

from typing import NamedTuple

from mappings.authority.keys import name_key
from mappings.authority.spellings import spellings
from mappings.model import NAME_ELEMENTS, Record
from pipelines.store.connection import Store


class Missing(NamedTuple):
    name: str
    """The commonest spelling."""
    records: int


def note_names(store: Store, number: int, record: Record) -> None:
    """Notes every key that could link the record. A hidden or withdrawn record counts in no list."""
    uses: dict[str, tuple[str | None, str | None]] = {}
    for statement in record.description.statements:
        if statement.element not in NAME_ELEMENTS:
            continue
        for key in spellings(statement):
            uses.setdefault(key, (None, None))
        if record.is_deleted or statement.kind == "person" or not (key := name_key(statement.value)):
            continue
        uses[key] = (statement.heading.id, None) if statement.heading else (None, statement.value)
    store.execute("DELETE FROM name_uses WHERE record = ?", [number])
    store.conn.executemany(
        "INSERT INTO name_uses VALUES (?, ?, ?, ?)", [(number, key, *use) for key, use in uses.items()]
    )


def missing(store: Store, limit: int = 50, offset: int = 0) -> list[Missing]:
    """The names of bodies, and those of unknown kind, that have no link; the most frequent first."""
    counts = store.execute(
        "SELECT key, count(*) FROM name_uses WHERE missing IS NOT NULL"
        " GROUP BY key ORDER BY 2 DESC, key LIMIT ? OFFSET ?",
        [limit, offset],
    ).fetchall()
    spelling = (
        "SELECT missing FROM name_uses WHERE key = ? AND missing IS NOT NULL"
        " GROUP BY missing ORDER BY count(*) DESC, missing"
    )
    return [Missing(store.value(spelling, [key]), count) for key, count in counts]


def count_missing(store: Store) -> int:
    return int(store.value("SELECT count(DISTINCT key) FROM name_uses WHERE missing IS NOT NULL"))


def records_named(store: Store, name: str, limit: int = 20) -> list[int]:
    """The row numbers of the records that bear a missing name."""
    return store.column(
        "SELECT record FROM name_uses WHERE key = ? AND missing IS NOT NULL ORDER BY record LIMIT ?",
        [name_key(name), limit],
    )


def count_linked(store: Store, authority_id: str) -> int:
    return int(store.value("SELECT count(DISTINCT record) FROM linked_records WHERE id = ?", [authority_id]))
