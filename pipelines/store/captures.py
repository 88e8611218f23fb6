"""The captures behind a record."""

from typing import NamedTuple

from mappings.addresses import site_of, url_key
from mappings.model import Status
from pipelines.capture import CHANNELS, Capture
from pipelines.choose.template import marks_of
from pipelines.identity import Ties, address_of, asked_address
from pipelines.store.connection import Store, read_json, to_json
from pipelines.store.packing import pack_json, unpack_json


class Held(NamedTuple):
    """A capture in the store."""

    n: int
    record: int
    capture: Capture
    link: Status
    is_retracted: bool
    withdrawal: str | None = None
    """The state of a withdrawal that has been proposed for it."""

    @property
    def status(self) -> Status:
        if self.is_retracted:
            return "withdrawn"
        return "unreachable" if self.link == "live" and self.withdrawal not in (None, "kept") else self.link


def held_by_key(store: Store, key: str) -> Held | None:
    return next(iter(_held(store, "key", key)), None)


def held_by_address(store: Store, address: str) -> list[Held]:
    return _held(store, "address", address)


def record_of(store: Store, key: str) -> int | None:
    record: int | None = store.value("SELECT record FROM captures WHERE key = ?", [key])
    return record


def keys_of(store: Store, record: int) -> list[str]:
    return store.column("SELECT key FROM captures WHERE record = ?", [record])


def link_statuses(store: Store, address: str) -> set[Status]:
    return set(store.column("SELECT link FROM captures WHERE address = ?", [address]))


def set_link_status(store: Store, address: str, status: Status) -> set[int]:
    """Returns the records that it touched, as `retract` does."""
    query = "UPDATE captures SET link = ?1 WHERE address = ?2 AND link != ?1 RETURNING record"
    return set(store.column(query, [status, address]))


def retract(store: Store, key: str) -> set[int]:
    query = "UPDATE captures SET retracted = 1 WHERE key = ? AND NOT retracted RETURNING record"
    return set(store.column(query, [key]))


def rewrite(store: Store, number: int, capture: Capture) -> None:
    """For a change that bears on neither the capture's address nor its values."""
    store.execute("UPDATE captures SET capture = ? WHERE n = ?", [pack_json(capture.to_json()), number])


def delete(store: Store, key: str) -> None:
    store.execute("DELETE FROM captures WHERE key = ?", [key])


def held_by_record(store: Store, record: int) -> list[Held]:
    """A record's captures, the one that speaks for it first."""
    held = _held(store, "record", record)
    if len(held) > 1:
        # A published record keeps its address for as long as that answers.
        description = store.value(
            "SELECT description FROM records JOIN contents ON record = n"
            " WHERE n = ? AND (settled OR revision > 1)",
            [record],
        )
        published = description and unpack_json(description)["url"]
        held.sort(key=lambda one: precedence(one, published))
    return held


def precedence(held: Held, published: str | None = None) -> tuple[int | str, ...]:
    address = address_of(held.capture)
    return (
        CHANNELS.index(held.capture.channel),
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
    delete(store, capture.key)
    number = store.execute(
        "INSERT INTO captures (key, record, channel, address, site, link, marks, capture, digest, source)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [
            capture.key,
            record,
            capture.channel,
            address,
            site_of(address),
            link,
            _marks(capture),
            pack_json(capture.to_json()),
            capture.digest,
            capture.candidates.source,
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


def stale_marks(store: Store, record: int) -> list[tuple[int, str]]:
    """The record's captures whose stored marks are not today's, each with its right ones."""
    stored = dict(store.execute("SELECT n, marks FROM captures WHERE record = ?", [record]))
    found = ((held.n, _marks(held.capture)) for held in _held(store, "record", record))
    return [(number, marks) for number, marks in found if marks != stored.get(number)]


def set_marks(store: Store, marks: tuple[int, str]) -> None:
    store.execute("UPDATE captures SET marks = ?2 WHERE n = ?1", marks)


def site_template(store: Store, site: str) -> frozenset[str]:
    return frozenset(read_json(store.value("SELECT template FROM sites WHERE site = ?", [site]) or "[]"))


def _marks(capture: Capture) -> str:
    return to_json(sorted(marks_of(capture.candidates)) if capture.channel == "page" else [])


def _held(store: Store, column: str, value: object) -> list[Held]:
    rows = store.execute(
        "SELECT n, record, captures.capture, link, retracted, state FROM captures"
        f" LEFT JOIN withdrawals ON withdrawals.capture = n WHERE {column} = ?",
        [value],
    )
    return [
        Held(n, record, Capture.from_json(unpack_json(text)), link, bool(retracted), state)
        for n, record, text, link, retracted, state in rows
    ]
