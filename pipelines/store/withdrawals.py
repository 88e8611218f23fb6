"""The captures that a harvest would withdraw, until it or a cataloguer decides."""

from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Literal, NamedTuple

from pipelines.store.connection import Store, to_json

Cause = Literal["noindex", "deleted", "vanished", "gone", "missing"]
State = Literal["waiting", "due", "held", "kept"]

# A harvest by hand has no source, so its site stands for one.
_SOURCE = "coalesce(source_name, site)"
_JOINED = "withdrawals JOIN captures ON captures.n = withdrawals.capture JOIN records ON records.n = record"


class Withdrawal(NamedTuple):
    capture: int
    record: int
    key: str
    address: str
    source: str
    cause: Cause
    since: datetime
    state: State


def of_capture(store: Store, capture: int) -> Withdrawal | None:
    return next(iter(_select(store, "captures.n = ?", capture)), None)


def of_run(store: Store, run: str) -> list[Withdrawal]:
    """Those that wait for the run's end."""
    return _select(store, "run = ? AND state IN ('due', 'held')", run)


def held(store: Store) -> list[Withdrawal]:
    return _select(store, "state = ?", "held")


def put(store: Store, capture: int, cause: Cause, run: str, state: State) -> None:
    """The first moment of doubt stays, whatever its cause has become."""
    store.execute(
        "INSERT INTO withdrawals VALUES (?1, ?2, ?3, ?4, ?5)"
        " ON CONFLICT DO UPDATE SET cause = ?2, run = ?3, state = ?5",
        [capture, cause, run, store.now(), state],
    )


def set_state(store: Store, withdrawals: Iterable[Withdrawal], state: State) -> None:
    rows = [(state, one.capture) for one in withdrawals]
    store.conn.executemany("UPDATE withdrawals SET state = ? WHERE capture = ?", rows)


def delete(store: Store, capture: int) -> None:
    store.execute("DELETE FROM withdrawals WHERE capture = ?", [capture])


def at_address(store: Store, address: str, causes: Collection[Cause]) -> list[Withdrawal]:
    return _select(
        store, "address = ? AND cause IN (SELECT value FROM json_each(?))", address, to_json(list(causes))
    )


def records_of_source(store: Store, source: str) -> int:
    """How many are not withdrawn."""
    return int(
        store.value(
            "SELECT count(*) FROM records WHERE status != 'withdrawn' AND (source_name = ?1"
            " OR (source_name IS NULL AND n IN (SELECT record FROM captures WHERE site = ?1)))",
            [source],
        )
    )


def _select(store: Store, condition: str, *values: object) -> list[Withdrawal]:
    rows = store.execute(
        f"SELECT captures.n, record, key, address, {_SOURCE}, cause, since, state FROM {_JOINED}"
        f" WHERE {condition} ORDER BY captures.n",
        values,
    )
    return [Withdrawal(*row)._replace(since=datetime.fromisoformat(row["since"])) for row in rows]
