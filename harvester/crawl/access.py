"""One job's way to the network: its guarded client, its delay and the robots.txt files that it has read."""

import asyncio
import time
from collections.abc import Mapping
from dataclasses import dataclass, field

from protego import Protego

from harvester.config.settings import Settings
from harvester.crawl.job import Job
from harvester.crawl.pace import Pace
from harvester.net.client import Client
from harvester.net.failures import FetchError
from harvester.net.reply import Reply
from mappings.addresses import site_of

_NO_TEXT = ("image/", "audio/", "video/", "font/")
# A link check reads only what may be an error page in disguise.
_NO_PAGE = (*_NO_TEXT, "application/pdf", "application/epub", "application/vnd.", "application/zip")
_BUSY = (429, 503)


@dataclass(frozen=True)
class Robots:
    rules: Protego
    trouble: FetchError | None = None
    """Why the file could not be had, which bars the whole host."""
    read_at: float = field(default_factory=time.monotonic)


class Access:
    def __init__(self, job: Job, settings: Settings, paces: dict[str, Pace]) -> None:
        self.robots: dict[str, Robots] = {}
        self.robots_lock = asyncio.Lock()
        self.unwanted = _NO_PAGE if job.link_check else _NO_TEXT
        self._client = Client(settings, () if job.public_only else job.urls, job.name)
        self._delay = settings.crawl.delay if job.delay is None else job.delay
        self._concurrency = settings.crawl.concurrency
        self._paces = paces
        self._under_way: set[asyncio.Task[Reply]] = set()
        self._is_closed = False

    def pace_of(self, url: str) -> Pace:
        site = site_of(url)
        if site not in self._paces:
            self._paces[site] = Pace(self._concurrency)
        return self._paces[site]

    async def get(self, url: str, headers: Mapping[str, str]) -> Reply:
        """Waits for the host's turn. `cancel` cuts it short."""
        task = asyncio.create_task(self._get_in_turn(url, headers))
        self._under_way.add(task)
        if self._is_closed:
            task.cancel()
        try:
            return await task
        except asyncio.CancelledError:
            raise FetchError(url, "the crawl has ended", refused=True) from None
        finally:
            self._under_way.discard(task)

    def bar(self, origin: str, reason: str) -> None:
        """Makes all further requests to the origin fail at once."""
        if origin not in self.robots or not self.robots[origin].trouble:
            self.robots[origin] = Robots(Protego(), FetchError(origin, reason))

    def cancel(self) -> None:
        self._is_closed = True
        for task in self._under_way:
            task.cancel()

    async def close(self) -> None:
        self.cancel()
        await self._client.aclose()

    async def _get_in_turn(self, url: str, headers: Mapping[str, str]) -> Reply:
        pace = self.pace_of(url)
        async with pace.turn(url, self._delay):
            reply = await self._client.get(url, headers, self.unwanted)
            if reply.status in _BUSY:
                pace.slow_down(self._delay, reply.retry_after)
            else:
                pace.speed_up()
            return reply
