"""Which captures a record has, and which records hold a tie. The rules are in `catalogue/grouping.py`."""

from collections.abc import Iterable
from typing import NamedTuple

from pipelines.capture import Channel
from pipelines.store.connection import Store, to_json
from pipelines.store.search.index import drop_record


class State(NamedTuple):
    is_published: bool
    """Whether others may have loaded the record."""
    is_hidden: bool
    is_approved: bool
    url_key: str


class Member(NamedTuple):
    """A capture of a record, without what it says."""

    key: str
    channel: Channel
    is_link_dead: bool
    is_retracted: bool


def state_of(store: Store, record: int) -> State:
    query = "SELECT settled OR revision > 1, hidden, approved, url_key FROM records WHERE n = ?"
    published, hidden, approved, key = store.execute(query, [record]).fetchone()
    return State(bool(published), bool(hidden), bool(approved), key)


def members_of(store: Store, record: int) -> list[Member]:
    query = "SELECT key, channel, link = 'withdrawn', retracted FROM captures WHERE record = ?"
    return [Member(*row) for row in store.execute(query, [record])]


def is_id_taken(store: Store, record_id: str) -> bool:
    return bool(store.value("SELECT 1 FROM records WHERE id = ?", [record_id]))


def add_record(store: Store, record_id: str) -> int:
    # RETURNING would open a savepoint, at which FTS5 writes out its terms.
    query = "INSERT INTO records (id, entered, changed, touched) VALUES (?1, ?2, ?2, ?2)"
    store.execute(query, [record_id, store.now()])
    return int(store.value("SELECT last_insert_rowid()"))


def delete_record(store: Store, record: int) -> None:
    drop_record(store, record)
    store.execute("DELETE FROM records WHERE n = ?", [record])


def close_concerns(store: Store, record: int) -> None:
    store.execute("UPDATE records SET reviewed = concerns WHERE n = ?", [record])


def move_all(store: Store, old: int, new: int) -> None:
    """A record's captures and former addresses go to another."""
    store.execute("UPDATE captures SET record = ? WHERE record = ?", [new, old])
    store.execute("UPDATE former_urls SET record = ? WHERE record = ?", [new, old])


def move_captures(store: Store, numbers: Iterable[int], record: int) -> None:
    store.conn.executemany("UPDATE captures SET record = ? WHERE n = ?", [(record, n) for n in numbers])


def records_holding(store: Store, ties: Iterable[int], besides: int) -> list[int]:
    return store.column(
        "SELECT record FROM json_each(?) JOIN ties ON tie = value JOIN captures ON captures.n = ties.capture"
        " WHERE record != ? GROUP BY record ORDER BY min(captures.key)",
        [to_json(list(ties)), besides],
    )


def is_held_by_another(store: Store, tie: int, record: int) -> bool:
    query = "SELECT 1 FROM ties JOIN captures ON captures.n = ties.capture WHERE tie = ? AND record != ?"
    return bool(store.value(query, [tie, record]))


def live_record_with_copies(store: Store, ties: Iterable[int], copies: int) -> int | None:
    """The record in which at least so many captures hold one of the ties."""
    query = (
        "SELECT (SELECT record FROM captures WHERE n ="
        " (SELECT capture FROM ties WHERE tie = value LIMIT 1 OFFSET ?)) AS original"
        " FROM json_each(?) WHERE original AND EXISTS"
        " (SELECT 1 FROM records WHERE n = original AND status = 'live')"
    )
    original: int | None = store.value(query, [copies - 1, to_json(list(ties))])
    return original


def former_addresses(store: Store, record: int) -> set[str]:
    """As `url_key` gives them."""
    return set(store.column("SELECT url_key FROM former_urls WHERE record = ?", [record]))


def records_once_at(store: Store, key: str) -> list[int]:
    return store.column("SELECT record FROM former_urls WHERE url_key = ?", [key])
