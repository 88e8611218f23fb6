"""What Scrapy's components share of one job under way. Each of its requests has it as `meta["job_slot"]`."""

import asyncio
import math
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from protego import Protego

from harvester.crawl.bounds import Bounds, origin_of
from harvester.crawl.following import Follower
from harvester.crawl.job import Job
from harvester.crawl.storage import Storage
from harvester.crawl.traps import Families
from harvester.net.client import Client
from harvester.net.failures import FetchError
from harvester.report import Report
from pipelines.fetch import Fetch, Link
from pipelines.store import frontier

if TYPE_CHECKING:
    from harvester.net.rendering import Renderer

_READ_AHEAD = 100
_SECONDS_BETWEEN_COUNTS = 1.0
# DjVu is served as image/vnd.djvu or image/x-djvu.
_PICTURES = ("jp", "pj", "png", "gif", "webp", "svg", "tif", "bmp", "avif", "hei", "x-icon", "vnd.microsoft")
_NO_TEXT = (*(f"image/{kind}" for kind in _PICTURES), "audio/", "video/", "font/")
# A link check reads only what may be an error page in disguise.
_NO_PAGE = (*_NO_TEXT, "image/", "application/pdf", "application/epub", "application/vnd.", "application/zip")


class HostClosedError(FetchError):
    """The host cannot be asked for any page in this run."""


class JobSlot:
    def __init__(self, job: Job, storage: Storage) -> None:
        self.job, self.storage, self.settings = job, storage, storage.settings
        self.crawl = storage.begin(job)
        self.report = Report()
        self.client = Client(self.settings, () if job.public_only else job.urls, job.name)
        self.delay = self.settings.crawl.delay if job.delay is None else job.delay
        self.renderer: Renderer | None = None
        self.unwanted = _NO_PAGE if job.link_check else _NO_TEXT
        self.bounds = Bounds(job, frontier.start_urls(storage.store, self.crawl.n))
        self.follower = Follower(job, self.bounds, self.report, wants_logins=self.settings.crawl.listings)
        self.families = Families()
        self.robots: dict[str, tuple[float, asyncio.Task[Protego | FetchError]]] = {}
        self.failures_in_a_row = 0
        self.barred: dict[str, str] = {}
        """The origins that a link check has given up on, with the reasons."""
        self.is_stopped = False
        self.under_way: dict[str, Link] = {}
        self.unsaved: set[str] = set()
        self.new_links: list[Link] = []
        # A limit that has been lowered since a crash would otherwise leave nothing to do.
        self._spent = self.crawl.spent if self.crawl.spent <= (job.scope.max_pages or 0) else 0
        self._queue: deque[frontier.Due] = deque()
        self._is_drained = False
        self._counted = -math.inf
        self._waiting: set[asyncio.Task[object]] = set()

    def take(self) -> frontier.Due | None:
        """The next address of the frontier, if the job has room for one just now."""
        most, busy = self.job.scope.max_pages, len(self.under_way)
        is_spent = most is not None and self._spent + busy >= most
        if self.is_stopped or is_spent or busy > self.settings.crawl.concurrency:
            return None
        if not self._queue and not self._is_drained:
            found = frontier.due(self.storage.store, self.crawl.n, _READ_AHEAD + len(self.unsaved))
            self._queue.extend(due for due in found if due.link.url not in self.unsaved)
            self._is_drained = not self._queue
        if not self._queue:
            return None
        due = self._queue.popleft()
        self.under_way[due.link.url] = due.link
        self.unsaved.add(due.link.url)
        return due

    def finish(self, fetch: Fetch) -> None:
        """Puts the first word on an address into the batch, with all the links found by now."""
        if not self.under_way.pop(fetch.link.url, None):
            return
        if fetch.link.via == "guess":
            fetch = replace(fetch, outcome=None, verdict=None, ending="done")
        self._spent += fetch.counts_as_page
        if fetch.landed:
            self.unsaved.add(fetch.landed)
            self._queue = deque(due for due in self._queue if due.link.url != fetch.landed)
        if self.job.link_check and fetch.verdict == "missing":
            # A miss counts only if the site is up, which its home page shows.
            self.new_links.append(Link(f"{origin_of(fetch.link.url)}/", 1, "start"))
        self.storage.add(replace(fetch, links=(*fetch.links, *self.new_links)) if self.new_links else fetch)
        self.new_links.clear()

    def leave_due(self, url: str) -> None:
        del self.under_way[url]
        self.unsaved.discard(url)

    def saved(self, fetch: Fetch) -> None:
        self.unsaved -= {fetch.link.url, fetch.url}
        self._is_drained = False

    def count_left(self) -> None:
        """Counting a large frontier takes a while, and so is done seldom."""
        if (now := time.monotonic()) - self._counted >= _SECONDS_BETWEEN_COUNTS:
            self.report.left, self._counted = frontier.left(self.storage.store, self.crawl.n), now

    def stop(self, error: str | None = None) -> None:
        """What is under way is dropped, and stays due."""
        self.is_stopped = True
        self.report.error = self.report.error or error
        while self._waiting:
            self._waiting.pop().cancel()

    async def close(self) -> None:
        self.stop()
        await self.client.aclose()
        if self.renderer:
            await self.renderer.aclose()

    @contextmanager
    def until_stopped(self, url: str) -> Iterator[None]:
        """Lets `stop` cut a wait short, since Scrapy itself waits for every request to end."""
        task = asyncio.current_task()
        assert task
        self._waiting.add(task)
        try:
            if self.is_stopped:
                raise asyncio.CancelledError
            yield
        except asyncio.CancelledError:
            task.uncancel()
            raise HostClosedError(url, "the crawl has ended", refused=True) from None
        finally:
            self._waiting.discard(task)
