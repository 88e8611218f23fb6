"""The sources that a run is harvesting, and what it writes of them to the store."""

import time
from collections.abc import Sequence
from dataclasses import replace

from harvester.report import Report
from harvester.sources import register
from harvester.sources.status import Status
from pipelines.store import runs, sources
from pipelines.store.connection import Store
from pipelines.store.runs import State
from pipelines.store.sources import Source

_SECONDS_BETWEEN_WRITES = 2


class RunLog:
    """For the holder of the run lock. Opening it closes the runs that an earlier holder left open."""

    def __init__(self, store: Store) -> None:
        self.open: dict[str, Source] = {}
        self.reports: dict[str, Report] = {}
        self._store = store
        self._numbers: dict[str, int | None] = {}
        self._unwritten: set[str] = set()
        self._next_write = 0.0
        runs.abandon_all(store)

    def unwanted(self, listed: Sequence[Status]) -> list[str]:
        """The open sources that have since been stopped, removed, or changed in more than their schedule."""
        wanted = {replace(status.source, schedule="") for status in listed if not status.is_stopping}
        return [name for name, source in self.open.items() if replace(source, schedule="") not in wanted]

    def begin(self, started: Sequence[Source]) -> None:
        with self._store.transaction():
            sources.set_requested(self._store, [source.name for source in started], False)
            for source in started:
                self.open[source.name] = source
                self._numbers[source.name] = runs.begin(self._store, source.name, Report().to_json())

    def note(self, name: str, report: Report) -> None:
        self.reports[name] = report
        self._unwritten.add(name)

    def write_progress(self) -> None:
        if self._unwritten and time.monotonic() >= self._next_write:
            with self._store.transaction():
                for name in self._unwritten & self.reports.keys():
                    runs.update(self._store, self._numbers[name], "running", self.reports[name].to_json())
            self._unwritten.clear()
            self._next_write = time.monotonic() + _SECONDS_BETWEEN_WRITES

    def end(self, name: str, report: Report) -> State:
        source, number = self.open.pop(name), self._numbers.pop(name)
        self.reports.pop(name, None)
        state: State = "failed" if report.error else "done"
        if report.interrupted:
            state = "stopped" if runs.is_stop_requested(self._store, number) else "interrupted"
        runs.update(self._store, number, state, report.to_json())
        if sources.by_name(self._store, name) != source:
            register.tidy(self._store, name)
        return state
