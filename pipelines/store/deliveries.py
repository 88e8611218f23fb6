"""Destinations, the records that each of them holds, and the files that they were sent."""

import re
import sqlite3
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import NamedTuple

from mappings.exports import format_named
from pipelines.store.connection import Store, timestamp
from pipelines.store.records import IS_SHOWN

_PART_BYTES = 1 << 20
_NUMBER = "(SELECT n FROM destinations WHERE key = :key)"
_IS_DUE = f"{IS_SHOWN} AND (approved OR NOT :approved_only)"
_PAGE = 500


class Destination(NamedTuple):
    name: str
    format: str
    profile: str = ""
    """Empty for that of the settings."""
    encoding: str = "utf-8"
    approved_only: bool = False


class Delivery(NamedTuple):
    destination: str
    number: int
    made: datetime
    format: str
    encoding: str
    new: int
    changed: int
    deleted: int

    @property
    def file_name(self) -> str:
        stem = "-".join(re.findall(r"\w+", self.destination.lower())) or "delivery"
        return f"{stem}-{self.number:04}.{format_named(self.format).extension}"

    @property
    def media_type(self) -> str:
        return format_named(self.format).media_type


class Held(NamedTuple):
    """A record at a destination."""

    id: str
    url: str
    touched: str
    digest: bytes


def save(store: Store, destination: Destination) -> None:
    """A changed destination has all its records compared again."""
    store.execute(
        "INSERT INTO destinations (key, name, format, profile, encoding, approved_only)"
        " VALUES (:key, :name, :format, :profile, :encoding, :approved_only) ON CONFLICT DO UPDATE SET"
        " stamp = iif((format, profile, encoding) = (:format, :profile, :encoding), stamp, 0),"
        " format = :format, profile = :profile, encoding = :encoding, approved_only = :approved_only",
        _values(destination),
    )


def remove(store: Store, destination: Destination) -> None:
    store.execute("DELETE FROM destinations WHERE key = :key", _values(destination))


def destinations(store: Store) -> list[Destination]:
    rows = store.execute(
        "SELECT name, format, profile, encoding, approved_only FROM destinations ORDER BY key"
    )
    return [
        Destination(name, form, profile, encoding, bool(only)) for name, form, profile, encoding, only in rows
    ]


def stamp_of(store: Store, destination: Destination) -> int:
    return int(store.value("SELECT stamp FROM destinations WHERE key = :key", _values(destination)) or 0)


def count_new(store: Store, destination: Destination) -> int:
    query = (
        f"SELECT count(*) FROM records WHERE {_IS_DUE}"
        f" AND NOT EXISTS (SELECT 1 FROM delivered WHERE destination = {_NUMBER} AND id = records.id)"
    )
    return int(store.value(query, _values(destination)))


def candidates(store: Store, destination: Destination, every: bool) -> Iterator[tuple[int, bytes | None]]:
    """The number of each record that the destination lacks or may hold in an older state, with its digest."""
    query = (
        "SELECT n, digest FROM records"
        f" LEFT JOIN delivered ON destination = {_NUMBER} AND delivered.id = records.id"
        f" WHERE {_IS_DUE} AND (:every OR delivered.touched IS NOT records.touched)"
        f" AND n > :n ORDER BY n LIMIT {_PAGE}"
    )
    last = 0
    while rows := store.execute(query, {**_values(destination), "every": every, "n": last}).fetchall():
        yield from map(tuple, rows)
        last = rows[-1]["n"]


def gone(store: Store, destination: Destination) -> list[Held]:
    """What the destination holds, and should not."""
    rows = store.execute(
        f"SELECT id, url, touched, digest FROM delivered WHERE destination = {_NUMBER}"
        f" AND NOT EXISTS (SELECT 1 FROM records WHERE id = delivered.id AND {_IS_DUE})",
        _values(destination),
    )
    return [Held(*row) for row in rows]


class Draft:
    """A delivery in the making. It lies in temporary tables, so no harvest waits while it is written."""

    def __init__(self, store: Store, destination: Destination) -> None:
        self.store = store
        self.values = _values(destination)

    def hold(self, record: Held) -> None:
        self.store.execute("INSERT INTO temp.draft_records VALUES (?, ?, ?, ?)", record)

    def release(self, record: Held) -> None:
        self.store.execute("INSERT INTO temp.draft_records (id) VALUES (?)", [record.id])

    def write(self, chunks: Iterable[bytes]) -> None:
        for part in _parts(chunks):
            self.store.execute("INSERT INTO temp.draft_parts VALUES (?)", [zlib.compress(part)])

    def keep(self, stamp: int, delivery: Delivery | None) -> None:
        """Call it in a transaction. Without a delivery, it only notes that the records were compared."""
        execute, values = self.store.execute, self.values
        execute("UPDATE destinations SET stamp = :stamp WHERE key = :key", {**values, "stamp": stamp})
        execute(
            f"INSERT OR REPLACE INTO delivered SELECT {_NUMBER}, * FROM draft_records WHERE digest NOT NULL",
            values,
        )
        execute(
            f"DELETE FROM delivered WHERE destination = {_NUMBER}"
            " AND id IN (SELECT id FROM draft_records WHERE digest IS NULL)",
            values,
        )
        if delivery:
            row = execute(
                f"INSERT INTO deliveries VALUES (NULL, {_NUMBER}, :number, :made, :format, :encoding,"
                " :new, :changed, :deleted)",
                {**values, **delivery._asdict(), "made": timestamp(delivery.made)},
            )
            query = "INSERT INTO delivery_parts SELECT NULL, ?, data FROM draft_parts ORDER BY rowid"
            execute(query, [row.lastrowid])


@contextmanager
def drafting(store: Store, destination: Destination) -> Iterator[Draft]:
    store.execute("CREATE TEMP TABLE draft_records (id TEXT, url TEXT, touched TEXT, digest BLOB)")
    store.execute("CREATE TEMP TABLE draft_parts (data BLOB)")
    try:
        yield Draft(store, destination)
    finally:
        store.execute("DROP TABLE temp.draft_records")
        store.execute("DROP TABLE temp.draft_parts")


def history(store: Store, destination: Destination) -> list[Delivery]:
    """The latest first."""
    rows = store.execute(
        f"SELECT * FROM deliveries WHERE destination = {_NUMBER} ORDER BY number DESC", _values(destination)
    )
    return [_delivery(destination, row) for row in rows]


def file_of(store: Store, destination: Destination, number: int) -> Iterator[bytes]:
    parts = store.column(
        "SELECT n FROM delivery_parts WHERE delivery ="
        f" (SELECT n FROM deliveries WHERE destination = {_NUMBER} AND number = :number) ORDER BY n",
        {**_values(destination), "number": number},
    )
    for part in parts:
        yield zlib.decompress(store.value("SELECT data FROM delivery_parts WHERE n = ?", [part]))


def _values(destination: Destination) -> dict[str, object]:
    return {**destination._asdict(), "key": destination.name.casefold()}


def _delivery(destination: Destination, row: sqlite3.Row) -> Delivery:
    return Delivery(destination.name, row["number"], datetime.fromisoformat(row["made"]), *row[4:])


def _parts(chunks: Iterable[bytes]) -> Iterator[bytes]:
    part = bytearray()
    for chunk in chunks:
        part += chunk
        if len(part) >= _PART_BYTES:
            yield bytes(part)
            part.clear()
    yield bytes(part)
