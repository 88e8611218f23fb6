"""The captures behind a record."""

from typing import NamedTuple

from mappings.addresses import site_of, url_key
from mappings.model import Status
from pipelines.capture import Capture
from pipelines.choose.template import marks_of
from pipelines.identity import Ties, address_of, asked_address
from pipelines.store.connection import Store, read_json, to_json

_CHANNELS = ("page", "oai", "document")


class Held(NamedTuple):
    """A capture in the store."""

    n: int
    record: int
    capture: Capture
    link: Status
    is_retracted: bool

    @property
    def status(self) -> Status:
        return "withdrawn" if self.is_retracted else self.link


def held_by_key(store: Store, key: str) -> Held | None:
    return next(iter(_held(store, "key", key)), None)


def held_by_record(store: Store, record: int) -> list[Held]:
    """A record's captures, the one that speaks for it first."""
    held = _held(store, "record", record)
    if len(held) > 1:
        # A published record keeps its address for as long as that answers.
        published = store.value(
            "SELECT description ->> 'url' FROM records JOIN contents ON record = n"
            " WHERE n = ? AND (settled OR revision > 1)",
            [record],
        )
        held.sort(key=lambda one: precedence(one, published))
    return held


def precedence(held: Held, published: str | None = None) -> tuple[int | str, ...]:
    address = address_of(held.capture)
    return (
        _CHANNELS.index(held.capture.channel),
        held.status == "withdrawn",
        address != held.capture.candidates.url,
        address != published,
        not address.startswith("https:"),
        len(address),
        held.capture.key,
    )


def put(store: Store, capture: Capture, ties: Ties, record: int) -> None:
    """Stores a capture in place of the one with its key. The health of its address is not its to change."""
    address = address_of(capture)
    link = store.value("SELECT link FROM captures WHERE address = ?", [address]) or "live"
    store.execute("DELETE FROM captures WHERE key = ?", [capture.key])
    number = store.execute(
        "INSERT INTO captures (key, record, channel, address, site, link, marks, capture)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        [
            capture.key,
            record,
            capture.channel,
            address,
            site_of(address),
            link,
            _marks(capture),
            to_json(capture.to_json()),
        ],
    ).lastrowid
    store.conn.executemany("INSERT INTO ties VALUES (?, ?)", [(tie, number) for tie in ties.stored])
    if asked := asked_address(capture):
        note_former_url(store, url_key(asked), record)
    if capture.channel == "page":
        store.execute(
            "INSERT INTO sites (site) VALUES (?) ON CONFLICT DO UPDATE SET stale = stale + 1",
            [site_of(address)],
        )


def note_former_url(store: Store, key: str, record: int) -> None:
    store.execute("INSERT OR REPLACE INTO former_urls VALUES (?, ?)", [key, record])


def mark_again(store: Store, record: int) -> None:
    """For a store written by a release that marked template values differently."""
    for held in _held(store, "record", record):
        store.execute(
            "UPDATE captures SET marks = ?1 WHERE n = ?2 AND marks != ?1", [_marks(held.capture), held.n]
        )


def site_template(store: Store, site: str) -> frozenset[str]:
    return frozenset(read_json(store.value("SELECT template FROM sites WHERE site = ?", [site]) or "[]"))


def _marks(capture: Capture) -> str:
    return to_json(sorted(marks_of(capture.candidates)) if capture.channel == "page" else [])


def _held(store: Store, column: str, value: object) -> list[Held]:
    rows = store.execute(
        f"SELECT n, record, capture, link, retracted FROM captures WHERE {column} = ?", [value]
    )
    return [
        Held(n, record, Capture.from_json(read_json(text)), link, bool(retracted))
        for n, record, text, link, retracted in rows
    ]
