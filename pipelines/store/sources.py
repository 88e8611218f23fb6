"""The list of sources. Records refer to a source only by its name, and so outlive it."""

import sqlite3
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Literal

from pipelines.store.connection import Store, read_json, to_json

Kind = Literal["site", "oai"]


@dataclass(frozen=True)
class Scope:
    """How much of a source is harvested, and how fast. None leaves a limit to the settings."""

    depth: int | None = None
    max_pages: int | None = None
    include: str | None = None
    exclude: str | None = None
    set: str | None = None
    delay: float | None = None
    scope: Literal["site", "path"] = "site"
    as_one: bool = False
    render: bool = False
    format: str | None = None
    """The OAI-PMH metadata prefix. None takes the richest on offer."""


@dataclass(frozen=True)
class Source:
    name: str
    url: str
    kind: Kind = "site"
    schedule: str = "weekly"
    topic: str | None = None
    scope: Scope = field(default_factory=Scope)
    public_only: bool = False
    """Whether even its own address must be a public one, since it was not the operator who typed it."""


def every(store: Store) -> list[Source]:
    found = map(_from_row, store.execute("SELECT * FROM sources"))
    return sorted(found, key=lambda source: source.name.casefold())


def by_name(store: Store, name: str) -> Source | None:
    row = store.execute("SELECT * FROM sources WHERE name = ?", [name]).fetchone()
    return _from_row(row) if row else None


def by_url(store: Store, url: str) -> list[Source]:
    return list(map(_from_row, store.execute("SELECT * FROM sources WHERE url = ?", [url])))


def put(store: Store, source: Source) -> None:
    """Adds a source, or replaces the one of its name and keeps that one's runs."""
    store.execute(
        "INSERT INTO sources VALUES (:name, :url, :kind, :schedule, :topic, :scope, :public_only, 0)"
        " ON CONFLICT DO UPDATE SET url = :url, kind = :kind, schedule = :schedule, topic = :topic,"
        " scope = :scope, public_only = :public_only",
        asdict(source) | {"scope": to_json(asdict(source.scope))},
    )


def delete(store: Store, name: str) -> None:
    store.execute("DELETE FROM sources WHERE name = ?", [name])


def set_requested(store: Store, names: Iterable[str], requested: bool) -> None:
    store.execute(
        "UPDATE sources SET requested = ? WHERE name IN (SELECT value FROM json_each(?))",
        [requested, to_json(list(names))],
    )


def requested(store: Store) -> set[str]:
    return set(store.column("SELECT name FROM sources WHERE requested"))


def record_counts(store: Store) -> dict[str, int]:
    """How many records each source name has, withdrawn and hidden ones included."""
    query = "SELECT source_name, count(*) FROM records WHERE source_name IS NOT NULL GROUP BY 1"
    return dict(store.execute(query))


def _from_row(row: sqlite3.Row) -> Source:
    scope = Scope(**read_json(row["scope"]))
    return Source(
        row["name"], row["url"], row["kind"], row["schedule"], row["topic"], scope, bool(row["public_only"])
    )
