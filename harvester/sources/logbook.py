"""The sources that a run is harvesting, and what it writes of them to the store."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from harvester.report import Report
from harvester.sources import register
from harvester.sources.crew import News
from mappings.addresses import site_of
from pipelines.store import runs, sources
from pipelines.store.connection import Store
from pipelines.store.runs import State
from pipelines.store.sources import Source

_SECONDS_BETWEEN_WRITES = 2


@dataclass
class Entry:
    source: Source
    run: int | None
    report: Report = field(default_factory=Report)


class Logbook:
    """For the holder of the run lock. Opening it closes the runs that an earlier holder left open."""

    def __init__(self, store: Store) -> None:
        self.open: dict[str, Entry] = {}
        self._store = store
        self._unwritten: set[str] = set()
        self._next_write = 0.0
        runs.abandon_all(store)

    def busy_hosts(self) -> set[str]:
        return {site_of(entry.source.url) for entry in self.open.values()}

    def outdated(self, listed: Sequence[Source]) -> list[str]:
        """The open sources that have since been removed, or changed in more than their schedule."""
        wanted = {replace(source, schedule="") for source in listed}
        return [name for name, entry in self.open.items() if replace(entry.source, schedule="") not in wanted]

    def begin(self, started: Sequence[Source]) -> None:
        with self._store.transaction():
            sources.set_requested(self._store, [source.name for source in started], False)
            for source in started:
                self.open[source.name] = Entry(
                    source, runs.begin(self._store, source.name, Report().to_json())
                )

    def note(self, news: News) -> None:
        self.open[news.name].report = news.report
        self._unwritten.add(news.name)

    def write_progress(self) -> None:
        if self._unwritten and time.monotonic() >= self._next_write:
            with self._store.transaction():
                for entry in filter(None, map(self.open.get, self._unwritten)):
                    runs.update(self._store, entry.run, "running", entry.report.to_json())
            self._unwritten.clear()
            self._next_write = time.monotonic() + _SECONDS_BETWEEN_WRITES

    def end(self, name: str, report: Report) -> None:
        entry = self.open.pop(name)
        runs.update(self._store, entry.run, state_of(report), report.to_json())
        if sources.by_name(self._store, name) != entry.source:
            register.tidy(self._store, name)


def state_of(report: Report) -> State:
    if report.interrupted:
        return "interrupted"
    return "failed" if report.error else "done"
