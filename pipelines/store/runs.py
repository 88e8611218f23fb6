"""The log of each source's harvests, with the progress of those under way."""

import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from pipelines.store.connection import Store, read_json, to_json

State = Literal["running", "done", "failed", "interrupted", "stopped"]

RUNS_KEPT = 100


@dataclass(frozen=True)
class Run:
    state: State
    started: datetime
    updated: datetime
    """The last news of a running one, else its end."""
    report: dict[str, Any]
    """As `Report.to_json` gives it."""
    stop_requested: bool = False


def begin(store: Store, source: str, report: Mapping[str, Any]) -> int | None:
    """Opens a run, and forgets the source's oldest. Returns its number, or None if the source is gone."""
    with store.transaction():
        store.execute(
            "DELETE FROM runs WHERE n IN"
            " (SELECT n FROM runs WHERE source = ? ORDER BY n DESC LIMIT -1 OFFSET ?)",
            [source, RUNS_KEPT - 1],
        )
        opened = store.execute(
            "INSERT INTO runs (source, state, started, updated, report)"
            " SELECT name, 'running', :now, :now, :report FROM sources WHERE name = :name",
            {"name": source, "now": store.now(), "report": to_json(report)},
        )
        return opened.lastrowid if opened.rowcount else None


def update(store: Store, number: int | None, state: State, report: Mapping[str, Any]) -> None:
    store.execute(
        "UPDATE runs SET state = ?, updated = ?, report = ? WHERE n = ?",
        [state, store.now(), to_json(report), number],
    )


def abandon_all(store: Store) -> None:
    """Closes the runs that nobody works on any more. Only for the holder of the run lock."""
    store.execute(
        "UPDATE runs SET state = iif(stop_requested, 'stopped', 'interrupted') WHERE state = 'running'"
    )


def request_stop(store: Store, source: str) -> None:
    store.execute("UPDATE runs SET stop_requested = 1 WHERE source = ? AND state = 'running'", [source])


def is_stop_requested(store: Store, number: int | None) -> bool:
    return bool(store.value("SELECT stop_requested FROM runs WHERE n = ?", [number]))


def latest(store: Store, source: str, limit: int = RUNS_KEPT) -> list[Run]:
    """The latest first."""
    rows = store.execute("SELECT * FROM runs WHERE source = ? ORDER BY n DESC LIMIT ?", [source, limit])
    return list(map(_from_row, rows))


def failures_in_a_row(store: Store, source: str) -> int:
    return int(
        store.value(
            "SELECT count(*) FROM runs WHERE source = :source AND state = 'failed' AND n >"
            " (SELECT coalesce(max(n), 0) FROM runs WHERE source = :source AND state = 'done')",
            {"source": source},
        )
    )


def _from_row(row: sqlite3.Row) -> Run:
    started, updated = datetime.fromisoformat(row["started"]), datetime.fromisoformat(row["updated"])
    return Run(row["state"], started, updated, read_json(row["report"]), bool(row["stop_requested"]))
