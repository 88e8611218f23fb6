"""A crawl on a machine that shares no disk with the store. All that passes between the two is JSON."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from harvester.config.settings import Settings
from harvester.crawl.engine import run_crawl
from harvester.crawl.job import Hooks, Job
from harvester.crawl.storage import Storage, count
from harvester.report import Report
from pipelines.catalogue import fetches
from pipelines.fetch import Fetch
from pipelines.store import frontier
from pipelines.store.connection import Store

Send = Callable[[list[dict[str, Any]]], object]


def hand_out(storage: Storage, job: Job) -> dict[str, Any]:
    """For the writer: opens or resumes the job's round, and gives the state that a worker starts from."""
    with storage.store.transaction():
        storage.begin(job)
        return frontier.export_state(storage.store, job.key)


def apply_batch(storage: Storage, job: Job, batch: Iterable[Mapping[str, Any]]) -> Report:
    """For the writer, which calls `storage.finish` after the last batch."""
    sent = list(map(Fetch.from_json, batch))
    report = Report()
    for fetch, result in zip(sent, storage.apply(sent), strict=True):
        count(report, job, fetch, result)
    report.left = frontier.left(storage.store, frontier.ensure(storage.store, job.key))
    return report


def crawl_remote(settings: Settings, job: Job, state: Mapping[str, Any], send: Send) -> Report:
    """For the worker. `send` may block, and ends the crawl by raising. The writer counts the pages."""
    reports = []
    hooks = Hooks(on_done=lambda _, report: reports.append(report))
    with TemporaryDirectory() as folder, Store(Path(folder, "frontier.db"), create=True) as scratch:
        run_crawl(_RemoteStorage(scratch, settings, state, send), [job], hooks)
    return reports[0]


class _RemoteStorage(Storage):
    """Its own store holds only a copy of the frontier."""

    def __init__(self, scratch: Store, settings: Settings, state: Mapping[str, Any], send: Send) -> None:
        super().__init__(scratch, settings)
        self._state = state
        self._send = send

    def begin(self, job: Job) -> frontier.Crawl:
        return frontier.import_state(self.store, self._state)

    def apply(self, batch: list[Fetch]) -> list[fetches.Result]:
        self._send([fetch.to_json() for fetch in batch])
        with self.store.transaction():
            for fetch in batch:
                fetches.advance_frontier(self.store, fetch)
        return [fetches.Result(None)] * len(batch)

    def finish(self, job: Job, report: Report) -> None:
        """The run is the writer's to end."""
