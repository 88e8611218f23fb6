"""How each source stands: its last run, and when it is due."""

from dataclasses import asdict, dataclass, replace
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from harvester.report import Report
from harvester.sources.lock import is_locked
from harvester.sources.schedule import AT_ONCE, due_time
from pipelines.store import runs, sources
from pipelines.store.connection import Store, timestamp
from pipelines.store.runs import Run, State
from pipelines.store.sources import Source

_STARTS = "scheduled_runs"
_LONGEST_WAIT = timedelta(days=15)


class Scheduling(NamedTuple):
    """Whether anything will start a source that falls due."""

    is_watching: bool
    last_run: datetime | None
    """Of a plain `run`, as cron starts it."""
    will_start: bool


@dataclass(frozen=True)
class Status:
    source: Source
    last: Run | None
    """The run under way, if there is one."""
    failures: int
    """Failed runs since the last good one."""
    due: datetime | None
    """Never earlier than the moment of asking. None for a manual source."""
    is_due: bool
    requested: bool

    @property
    def is_running(self) -> bool:
        return self.last is not None and self.last.state == "running"

    @property
    def is_stopping(self) -> bool:
        return self.last is not None and self.is_running and self.last.stop_requested

    @property
    def progress(self) -> tuple[int, int | None]:
        """The pages or records that are done, and how many are known in all. That number may still grow."""
        report = self.report
        done = report.counts.total()
        return done, None if report.left is None else done + report.left

    @property
    def report(self) -> Report:
        """Of the last run, or of the one under way so far."""
        return Report.from_json(self.last.report) if self.last else Report()

    def to_json(self) -> dict[str, Any]:
        return asdict(self.source) | {
            "due": self.due and timestamp(self.due),
            "failures": self.failures,
            "last_run": self.last and _run_to_json(self.last),
        }


def statuses(store: Store) -> list[Status]:
    """Of every source, by name."""
    now = store.clock()
    requested = sources.requested(store)
    listed = sources.every(store)
    lasts = [next(iter(runs.latest(store, source.name, 1)), None) for source in listed]
    if any(last and last.state == "running" for last in lasts) and not is_locked(store.path):
        lasts = [last and _abandoned(last) for last in lasts]
    return [
        _status(store, source, last, source.name in requested, now)
        for source, last in zip(listed, lasts, strict=True)
    ]


def scheduling(store: Store) -> Scheduling:
    """A single `run` may have been typed by hand, so it takes two that lie apart to show a timer at work."""
    is_watching = is_locked(store.path, "watch")
    starts = list(map(datetime.fromisoformat, store.fact(_STARTS) or []))
    is_regular = len(starts) == 2 and store.clock() - starts[1] < 2 * (starts[1] - starts[0]) <= _LONGEST_WAIT
    return Scheduling(is_watching, starts[-1] if starts else None, is_watching or is_regular)


def note_scheduled_run(store: Store) -> None:
    store.set_fact(_STARTS, [*(store.fact(_STARTS) or [])[-1:], store.now()])


def past_runs(store: Store, name: str, limit: int = runs.RUNS_KEPT) -> list[Run]:
    """The latest first."""
    found = runs.latest(store, name, limit)
    if found and found[0].state == "running" and not is_locked(store.path):
        found[0] = _abandoned(found[0])
    return found


def _status(store: Store, source: Source, last: Run | None, requested: bool, now: datetime) -> Status:
    failures = runs.failures_in_a_row(store, source.name) if last and last.state != "done" else 0
    due = AT_ONCE if requested else due_time(source.schedule, last, failures)
    return Status(source, last, failures, due and max(due, now), bool(due and due <= now), requested)


def _abandoned(run: Run) -> Run:
    """A killed run had no chance to say so."""
    state: State = "stopped" if run.stop_requested else "interrupted"
    return replace(run, state=state) if run.state == "running" else run


def _run_to_json(run: Run) -> dict[str, Any]:
    ended = None if run.state == "running" else timestamp(run.updated)
    report = {key: value for key, value in run.report.items() if key != "interrupted"}
    return {"state": run.state, "started": timestamp(run.started), "ended": ended, **report}
