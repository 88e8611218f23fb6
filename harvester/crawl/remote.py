"""A crawl on a machine that shares no disk with the store. All that passes between the two is JSON."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from harvester.config.settings import Settings
from harvester.crawl import ledger
from harvester.crawl.engine import run_shift
from harvester.crawl.job import Job
from harvester.crawl.shift import Hooks, Shift
from harvester.report import Report
from pipelines.catalogue import visits
from pipelines.store import frontier
from pipelines.store.connection import Store
from pipelines.visit import Visit

Send = Callable[[list[dict[str, Any]]], object]


def hand_out(store: Store, settings: Settings, job: Job) -> dict[str, Any]:
    """For the writer: opens or resumes the job's round, and gives the state that a worker starts from."""
    with store.transaction():
        ledger.begin(store, settings, job)
        return frontier.export_state(store, job.key)


def apply_batch(store: Store, job: Job, batch: Iterable[Mapping[str, Any]]) -> Report:
    """For the writer, which calls `ledger.finish` after the last batch."""
    sent = list(map(Visit.from_json, batch))
    report = Report()
    for visit, result in zip(sent, visits.apply(store, sent), strict=True):
        ledger.count(report, job, visit, result)
    return report


def crawl_remote(settings: Settings, job: Job, state: Mapping[str, Any], send: Send) -> Report:
    """For the worker. `send` may block, and ends the crawl by raising. The writer counts the pages."""
    reports = []
    hooks = Hooks(on_done=lambda _, report: reports.append(report))
    with TemporaryDirectory() as folder, Store(Path(folder, "frontier.db"), create=True) as scratch:
        run_shift(_RemoteShift(scratch, settings, job, hooks, state, send))
    return reports[0]


class _RemoteShift(Shift):
    def __init__(
        self, scratch: Store, settings: Settings, job: Job, hooks: Hooks, state: Mapping[str, Any], send: Send
    ) -> None:
        super().__init__(scratch, settings, [job], hooks)
        self._state = state
        self._send = send

    def begin(self, job: Job) -> frontier.Crawl:
        return frontier.import_state(self.store, self._state)

    def apply(self, batch: list[Visit]) -> list[visits.Result]:
        self._send([visit.to_json() for visit in batch])
        with self.store.transaction():
            for visit in batch:
                visits.advance_frontier(self.store, visit)
        return [visits.Result(None)] * len(batch)

    def finish(self, job: Job, report: Report) -> None:
        """The run is the writer's to end."""
