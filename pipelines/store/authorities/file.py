"""Reading authority records."""

import sqlite3
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from mappings.authority.fields import Field
from mappings.authority.keys import name_key
from mappings.authority.record import Authority
from mappings.errors import HarvesterError
from mappings.model import Heading
from pipelines.store.authorities.matching import read_heading
from pipelines.store.connection import Store, read_json

_PAGE = 500


class Held(NamedTuple):
    """An authority record in the store."""

    n: int
    authority: Authority
    imported: Authority
    """As last imported; without fields if it was made here."""
    revision: int
    entered: datetime
    changed: datetime


def by_id(store: Store, authority_id: str) -> Held | None:
    """The record with this id, or the one that it was merged into."""
    row = (
        store.execute("SELECT * FROM authorities WHERE id = ?", [authority_id]).fetchone()
        or store.execute(
            "SELECT authorities.* FROM authority_links JOIN authorities ON n = authority"
            " WHERE target = ? AND relation = 'merged'",
            [authority_id],
        ).fetchone()
    )
    return _held(row) if row else None


def require(store: Store, authority_id: str) -> Held:
    if held := by_id(store, authority_id):
        return held
    raise HarvesterError(
        f'there is no authority record "{authority_id}"; find its id with: harvester authority search'
    )


def with_heading(store: Store, authority: Authority) -> list[Held]:
    """The records that have the same heading as this one, however it is spelt."""
    rows = store.execute("SELECT * FROM authorities WHERE key = ?", [name_key(authority.name.display)])
    return list(map(_held, rows))


def linking_to(store: Store, authority_id: str) -> list[Held]:
    rows = store.execute(
        "SELECT * FROM authorities WHERE n IN (SELECT authority FROM authority_links WHERE target = ?)",
        [authority_id],
    )
    return list(map(_held, rows))


def heading_of(store: Store, authority_id: str) -> Heading | None:
    text = store.value("SELECT heading FROM authorities WHERE id = ?", [authority_id])
    return read_heading(text) if text else None


def every(store: Store) -> Iterator[Held]:
    """Streams the file in the order of entry. No read stays open between pages."""
    last = 0
    query = f"SELECT * FROM authorities WHERE n > ? ORDER BY n LIMIT {_PAGE}"
    while rows := store.execute(query, [last]).fetchall():
        yield from map(_held, rows)
        last = rows[-1]["n"]


def headings(store: Store, limit: int = 50, offset: int = 0) -> list[Heading]:
    """A page of the file in the order of its headings."""
    texts = store.column("SELECT heading FROM authorities ORDER BY key, n LIMIT ? OFFSET ?", [limit, offset])
    return list(map(read_heading, texts))


def count(store: Store) -> int:
    return int(store.value("SELECT count(*) FROM authorities"))


def _held(row: sqlite3.Row) -> Held:
    authority = _authority(row["fields"])
    return Held(
        row["n"],
        authority,
        _authority(row["imported"]) if row["imported"] else authority,
        row["revision"],
        datetime.fromisoformat(row["entered"]),
        datetime.fromisoformat(row["changed"]),
    )


def _authority(fields: str) -> Authority:
    return Authority(tuple(map(Field._make, read_json(fields))))
