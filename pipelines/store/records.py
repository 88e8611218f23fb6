"""Reading records."""

import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from mappings.addresses import clean_url, url_key
from mappings.errors import HarvesterError
from mappings.model import Description, Record
from pipelines.store.connection import Store, timestamp, to_json
from pipelines.store.packing import unpack_json

SELECT_RECORDS = "SELECT records.*, description FROM records JOIN contents ON record = n"
# The SQL twin of `not Record.is_deleted`.
IS_SHOWN = "(NOT hidden AND status != 'withdrawn')"
# A record that was merged into another has no captures left.
_IS_OWN = "EXISTS (SELECT 1 FROM captures WHERE record = records.n)"

_PAGE = 500


@dataclass(frozen=True)
class Selection:
    since: datetime | None = None
    source_name: str | None = None
    with_deleted: bool = False


def from_row(row: sqlite3.Row) -> Record:
    return Record(
        id=row["id"],
        description=Description.from_json(unpack_json(row["description"])),
        entered=datetime.fromisoformat(row["entered"]),
        changed=datetime.fromisoformat(row["changed"]),
        touched=datetime.fromisoformat(row["touched"]),
        status=row["status"],
        revision=row["revision"],
        source_name=row["source_name"],
        topic=row["topic"],
        hidden=bool(row["hidden"]),
        approved=bool(row["approved"]),
        conflicts=tuple(row["conflicts"].split()),
    )


def number_of(store: Store, record_id: str) -> int:
    """The record's row number, by which the store's other tables refer to it."""
    number: int | None = store.value("SELECT n FROM records WHERE id = ?", [record_id])
    if number is None:
        raise HarvesterError(f'there is no record "{record_id}"; find its id with: harvester search')
    return number


def id_and_entry(store: Store, number: int) -> tuple[str, datetime]:
    """What a record has from the moment it is opened."""
    record_id, entered = store.execute("SELECT id, entered FROM records WHERE n = ?", [number]).fetchone()
    return record_id, datetime.fromisoformat(entered)


def exists(store: Store, number: int) -> bool:
    return bool(store.value("SELECT 1 FROM records WHERE n = ?", [number]))


def count(store: Store) -> int:
    return int(store.value("SELECT count(*) FROM records"))


def all_numbers(store: Store) -> list[int]:
    return store.column("SELECT n FROM records ORDER BY n")


def at_addresses(store: Store, urls: Iterable[str]) -> list[int]:
    """The records whose own address is one of these, or a variant of it."""
    keys = to_json(list(map(url_key, urls)))
    return store.column("SELECT n FROM records WHERE url_key IN (SELECT value FROM json_each(?))", [keys])


def by_id(store: Store, record_id: str) -> Record | None:
    row = store.execute(f"{SELECT_RECORDS} WHERE id = ?", [record_id]).fetchone()
    return from_row(row) if row else None


def by_number(store: Store, number: int) -> Record | None:
    row = store.execute(f"{SELECT_RECORDS} WHERE n = ?", [number]).fetchone()
    return from_row(row) if row else None


def by_numbers(store: Store, numbers: Iterable[int]) -> Iterator[Record]:
    return filter(None, (by_number(store, number) for number in numbers))


def by_url(store: Store, url: str) -> Record | None:
    """The record of this address, of a variant or a copy of it, or the one that moved away from it."""
    key = url_key(url)
    number = (
        store.value("SELECT record FROM captures WHERE key = ?", [clean_url(url)])
        or store.value(
            f"SELECT n FROM records WHERE url_key = ? AND {_IS_OWN} ORDER BY {IS_SHOWN} DESC", [key]
        )
        or store.value("SELECT record FROM former_urls WHERE url_key = ?", [key])
    )
    return by_number(store, number) if number else None


def is_merged_away(store: Store, record_id: str) -> bool:
    return not store.value(f"SELECT 1 FROM records WHERE id = ? AND {_IS_OWN}", [record_id])


def standing_for(store: Store, record_id: str) -> Record | None:
    """The record with this id, or the one that it was merged into."""
    record = by_id(store, record_id)
    if record and is_merged_away(store, record_id):
        return by_url(store, record.description.url) or record
    return record


def select(store: Store, selection: Selection, among: Iterable[int] | None = None) -> Iterator[Record]:
    """Streams records in the order of entry, or in that of `among`. No read stays open between pages."""
    tests = {
        "touched >= :since": selection.since,
        "source_name = :source": selection.source_name is not None,
        IS_SHOWN: not selection.with_deleted,
    }
    query = f"{SELECT_RECORDS} WHERE {' AND '.join(['1', *(test for test, on in tests.items() if on)])}"
    values = {"since": selection.since and timestamp(selection.since), "source": selection.source_name}
    if among is not None:
        for number in among:
            yield from map(from_row, store.execute(f"{query} AND n = :n", {**values, "n": number}).fetchall())
        return
    last = 0
    query = f"{query} AND n > :n ORDER BY n LIMIT {_PAGE}"
    while rows := store.execute(query, {**values, "n": last}).fetchall():
        yield from map(from_row, rows)
        last = rows[-1]["n"]


def earlier_states(store: Store, record: Record, most: int = -1) -> list[Record]:
    """The record's earlier revisions, the latest first."""
    rows = store.execute(
        "SELECT * FROM history WHERE record = ? ORDER BY revision DESC LIMIT ?",
        [number_of(store, record.id), most],
    )
    return [
        replace(
            record,
            description=Description.from_json(unpack_json(row["description"])),
            changed=datetime.fromisoformat(row["changed"]),
            status=row["status"],
            revision=row["revision"],
        )
        for row in rows
    ]


def count_by_status(store: Store) -> dict[str, int]:
    """Every record counts once: as live, unreachable, withdrawn or hidden."""
    rows = store.execute("SELECT iif(hidden, 'hidden', status), count(*) FROM records GROUP BY 1")
    return dict.fromkeys(("live", "unreachable", "withdrawn", "hidden"), 0) | dict(map(tuple, rows))


def has_source(store: Store, name: str) -> bool:
    return bool(store.value("SELECT 1 FROM records WHERE source_name = ?", [name]))
