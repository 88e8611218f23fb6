"""The frontier in the store as Scrapy's scheduler. The stock one loses its queue in a crash."""

import asyncio
from collections import deque
from typing import Self

from scrapy import Request, Spider, signals
from scrapy.core.scheduler import BaseScheduler
from scrapy.crawler import Crawler
from scrapy.exceptions import DontCloseSpider
from scrapy.utils.defer import deferred_from_coro
from twisted.internet.defer import Deferred

from harvester.crawl.judging import LEFT_OUT
from harvester.crawl.slot import JobSlot
from harvester.crawl.spider import SiteSpider
from harvester.crawl.storage import count
from harvester.report import Report
from pipelines.fetch import Fetch
from pipelines.stages import page_described

MOST_JOBS_AT_ONCE = 200

_TICK_SECONDS = 0.25
_BUSY_TICK_SECONDS = 0.01


class FrontierScheduler(BaseScheduler):
    """Gives out the addresses of all jobs side by side, and commits what becomes of them in batches.

    A link that the spider yields is committed no later than its page. A retry or a redirect waits in memory,
    since its address is still due in the store.
    """

    def __init__(self, crawler: Crawler) -> None:
        assert isinstance(crawler.spider, SiteSpider)
        self._crawler, self._spider = crawler, crawler.spider
        self._storage, self._hooks = crawler.spider.storage, crawler.spider.hooks
        self._waiting = deque(crawler.spider.jobs)
        self._slots: dict[str, JobSlot] = {}
        self._in_memory: deque[Request] = deque()
        self._closings: list[asyncio.Task[None]] = []
        self._tick: asyncio.TimerHandle | None = None
        crawler.signals.connect(self._on_described, page_described)
        crawler.signals.connect(self._on_idle, signals.spider_idle)

    @classmethod
    def from_crawler(cls, crawler: Crawler) -> Self:
        return cls(crawler)

    def open(self, spider: Spider) -> None:
        self._storage.tune()
        self._wake_in(_TICK_SECONDS)

    def has_pending_requests(self) -> bool:
        return bool(self._in_memory)

    def enqueue_request(self, request: Request) -> bool:
        self._crawler.stats.inc_value("scheduler/enqueued")
        if link := request.meta.get("link"):
            request.meta["job_slot"].new_links.append(link._replace(url=request.url))
        else:
            self._in_memory.append(request)
        return True

    def next_request(self) -> Request | None:
        request = self._in_memory.popleft() if self._in_memory else self._from_frontier()
        if request:
            self._crawler.stats.inc_value("scheduler/dequeued")
        return request

    def close(self, reason: str) -> Deferred[None]:
        """Saves what has come in. A limit such as CLOSESPIDER_PAGECOUNT ends the jobs as `max_pages` does."""
        if self._tick:
            self._tick.cancel()
        with self._storage.noting_failure():
            if not self._storage.failure:
                self._commit(wait=True)
                for slot in list(self._slots.values()):
                    slot.report.interrupted = not reason.startswith("closespider")
                    self._end(slot)
                for job in self._waiting:
                    self._hooks.on_done(job, Report(interrupted=True))
        closings = asyncio.gather(*self._closings, *(slot.close() for slot in self._slots.values()))
        return Deferred.fromFuture(closings).addCallback(lambda _: None)

    def _from_frontier(self) -> Request | None:
        with self._storage.noting_failure():
            while not self._must_stop():
                self._begin_jobs()
                for slot in () if self._storage.is_overfull else self._slots.values():
                    if due := slot.take():
                        return self._spider.request_for(slot, due)
                # A job with nothing under way either waits for its links to be saved, or has come to its end.
                stalled = [slot for slot in self._slots.values() if not slot.under_way]
                if ended := [slot for slot in stalled if not slot.unsaved and not self._storage.is_overfull]:
                    for slot in ended:
                        self._end(slot)
                elif not (stalled or self._storage.is_ripe):
                    break
                elif not self._commit(wait=False):
                    self._wake_in(_BUSY_TICK_SECONDS)
                    break
        return None

    def _must_stop(self) -> bool:
        return bool(self._storage.failure) or self._hooks.stop.is_set()

    def _begin_jobs(self) -> None:
        """A job that shares its frontier with one under way waits for that to end."""
        waiting = self._waiting
        while waiting and len(self._slots) < MOST_JOBS_AT_ONCE and waiting[0].key not in self._slots:
            job = waiting.popleft()
            self._slots[job.key] = JobSlot(job, self._storage)

    def _end(self, slot: JobSlot) -> None:
        slot.report.left = None
        self._storage.finish(slot.job, slot.report)
        del self._slots[slot.job.key]
        self._closings.append(asyncio.create_task(slot.close()))
        self._hooks.on_done(slot.job, slot.report)

    def _commit(self, *, wait: bool) -> bool:
        if (results := self._storage.commit(wait=wait)) is None:
            return False
        for fetch, result in results:
            slot = self._slots[fetch.crawl]
            slot.saved(fetch)
            count(slot.report, slot.job, fetch, result)
        for slot in {self._slots[fetch.crawl] for fetch, _ in results}:
            slot.count_left()
            self._hooks.on_progress(slot.job, slot.report)
        return True

    def _wake_in(self, seconds: float) -> None:
        if self._tick:
            self._tick.cancel()
        self._tick = asyncio.get_running_loop().call_later(seconds, self._on_tick)

    def _on_tick(self) -> None:
        """Scrapy asks for requests when one ends. An ageing batch, a lock and a stop cannot wait."""
        self._wake_in(_TICK_SECONDS)
        engine = self._crawler.engine
        if self._must_stop() or not engine.running:
            for slot in self._slots.values():
                slot.stop()
        elif not engine.needs_backout() and (request := self._from_frontier()):
            engine.crawl(request)
        if engine.running and (self._must_stop() or not self._slots) and engine.spider_is_idle():
            reason = "shutdown" if self._must_stop() else "finished"
            deferred_from_coro(engine.close_spider_async(reason=reason))

    def _on_described(self, fetch: Fetch) -> None:
        self._slots[fetch.crawl].finish(fetch)

    def _on_idle(self) -> None:
        """What is still under way now has been swallowed by someone's middleware or pipeline."""
        for slot in self._slots.values():
            for link in list(slot.under_way.values()):
                slot.finish(Fetch(slot.job.key, link, "skipped", LEFT_OUT))
        if self._slots and not self._must_stop():
            self._wake_in(_BUSY_TICK_SECONDS)
            raise DontCloseSpider
