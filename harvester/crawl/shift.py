"""The jobs of one process, side by side: feeds the engine, commits batches and ends each job."""

import asyncio
import sqlite3
import threading
from collections import deque
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from harvester.config.settings import Settings
from harvester.crawl import ledger
from harvester.crawl.job import Job
from harvester.crawl.pace import Pace
from harvester.crawl.walk import Errand, Walk
from harvester.report import Report
from pipelines.catalogue import visits as stored
from pipelines.stages import Batch
from pipelines.store.connection import Store
from pipelines.store.frontier import Crawl
from pipelines.visit import Visit

MOST_JOBS_AT_ONCE = 200

_TICK_SECONDS = 0.25
_BUSY_TICK_SECONDS = 0.01
_LOCK_WAIT_SECONDS = 300
_CACHE_KILOBYTES = 32_000


def _unheard(*_: object) -> None:
    pass


@dataclass
class Hooks:
    on_progress: Callable[[Job, Report], None] = _unheard
    on_done: Callable[[Job, Report], None] = _unheard
    stop: threading.Event = field(default_factory=threading.Event)
    """Set from any thread, it ends the jobs as interrupted."""


class Shift:
    def __init__(self, store: Store, settings: Settings, jobs: Sequence[Job], hooks: Hooks) -> None:
        self.store = store
        self.hooks = hooks
        self.failure: Exception | None = None
        """What ended all the jobs, such as a full disk."""
        self._settings = settings
        self._waiting = deque(jobs)
        self._walks: dict[str, Walk] = {}
        self._paces: dict[str, Pace] = {}
        self._batch = Batch(self._commit)
        self._news = asyncio.Event()
        self._set_patience(_LOCK_WAIT_SECONDS)
        # The indexes of a large store are written at random places, which the default 2 MB cannot hold.
        store.execute(f"PRAGMA cache_size = -{_CACHE_KILOBYTES}")

    async def work(self) -> AsyncIterator[tuple[Walk, Errand | Visit]]:
        """Yields each thing to do as soon as its job has room for it, until every job has ended."""
        try:
            while (self._waiting or self._walks) and not self.hooks.stop.is_set():
                self._news.clear()
                self._begin_jobs()
                stalled = []
                for walk in list(self._walks.values()):
                    while not self._batch.is_overfull and (step := walk.next()):
                        yield walk, step
                    if not walk.under_way and not self._batch.is_overfull:
                        stalled.append(walk)
                await self._end_or_save(stalled)
        except Exception as error:
            self.failure = error
        finally:
            await self.close()

    def take(self, visit: Visit) -> None:
        if walk := self._walks.get(visit.crawl):
            walk.received(visit)
            self._batch.add(visit)
            self._news.set()

    def drop(self, walk: Walk, errand: Errand) -> None:
        walk.dropped(errand)
        self._news.set()

    async def close(self) -> None:
        """Saves what has come in, and ends the jobs that are left as interrupted."""
        for walk in self._walks.values():
            walk.stop()
        try:
            if not self.failure:
                self._batch.flush(wait=True)
        except Exception as error:
            self.failure = error
        walks, waiting = list(self._walks.values()), list(self._waiting)
        self._walks.clear()
        self._waiting.clear()
        for walk in walks:
            await walk.access.close()
        left = [*((walk.job, walk.report) for walk in walks), *((job, Report()) for job in waiting)]
        for job, report in () if self.failure else left:
            report.interrupted = True
            self.hooks.on_done(job, report)

    def begin(self, job: Job) -> Crawl:
        """With `apply` and `finish`, what a remote worker does otherwise."""
        return ledger.begin(self.store, self._settings, job)

    def apply(self, batch: list[Visit]) -> list[stored.Result]:
        return stored.apply(self.store, batch)

    def finish(self, job: Job, report: Report) -> None:
        ledger.finish(self.store, job, report)

    def _begin_jobs(self) -> None:
        """A job that shares its frontier with one under way waits for that to end."""
        while (
            self._waiting and len(self._walks) < MOST_JOBS_AT_ONCE and self._waiting[0].key not in self._walks
        ):
            job = self._waiting.popleft()
            self._walks[job.key] = Walk(job, self._settings, self.store, self.begin(job), self._paces)

    async def _end_or_save(self, stalled: list[Walk]) -> None:
        """A job with nothing under way either waits for its links to be saved, or has come to its end."""
        if ended := [walk for walk in stalled if not walk.has_unsaved]:
            for walk in ended:
                await walk.access.close()
                self.finish(walk.job, walk.report)
                del self._walks[walk.job.key]
                self.hooks.on_done(walk.job, walk.report)
        elif not (stalled or self._batch.is_ripe):
            await self._wait(_TICK_SECONDS)
        elif self._batch.flush(wait=self._batch.age > _LOCK_WAIT_SECONDS):
            await asyncio.sleep(0)
        else:
            await self._wait(_BUSY_TICK_SECONDS)

    async def _wait(self, seconds: float) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self._news.wait()

    def _commit(self, visits: list[Visit], *, wait: bool) -> bool:
        """While another process writes, this one is better off reading pages than waiting for the lock."""
        self._set_patience(_LOCK_WAIT_SECONDS if wait else 0)
        try:
            results = self.apply(visits)
        except sqlite3.OperationalError as error:
            if wait or not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
            return False
        finally:
            self._set_patience(_LOCK_WAIT_SECONDS)
        for visit, result in zip(visits, results, strict=True):
            walk = self._walks[visit.crawl]
            walk.saved(visit)
            ledger.count(walk.report, walk.job, visit, result)
        for key in {visit.crawl for visit in visits}:
            self.hooks.on_progress(self._walks[key].job, self._walks[key].report)
        return True

    def _set_patience(self, seconds: int) -> None:
        self.store.execute(f"PRAGMA busy_timeout = {seconds * 1000}").fetchall()
