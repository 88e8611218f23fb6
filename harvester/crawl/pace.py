"""How fast one host is asked, by all the jobs of a process together."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from harvester.net.failures import FetchError

MOST_WAIT_SECONDS = 300

_FIRST_BACKOFF = 0.5
_MOST_BACKOFF = 60


class HostClosedError(FetchError):
    """The host cannot be asked for any page in this run."""


class Pace:
    def __init__(self, concurrency: int) -> None:
        self.crawl_delay = 0.0
        self._concurrency = concurrency
        self._slots = asyncio.Semaphore(concurrency)
        self._queue = asyncio.Lock()
        self._last = -float("inf")
        self._not_before = 0.0
        self._backoff = 0.0

    @asynccontextmanager
    async def turn(self, url: str, delay: float) -> AsyncIterator[None]:
        async with self._slots:
            async with self._queue:
                while (wait := self._wait(url, delay)) > 0:
                    await asyncio.sleep(wait)
                self._last = time.monotonic()
            try:
                yield
            finally:
                if self._concurrency == 1:
                    self._last = time.monotonic()

    def slow_down(self, delay: float, retry_after: float | None) -> None:
        self._last = time.monotonic()
        self._backoff = min(_MOST_BACKOFF, max(_FIRST_BACKOFF, 2 * delay, 2 * self._backoff))
        self._not_before = max(self._not_before, self._last + (retry_after or 0))

    def speed_up(self) -> None:
        self._backoff = self._backoff / 2 if self._backoff > _FIRST_BACKOFF else 0.0

    def _wait(self, url: str, delay: float) -> float:
        now = time.monotonic()
        if max(self._not_before - now, self.crawl_delay) > MOST_WAIT_SECONDS:
            header = "Crawl-delay" if self.crawl_delay > MOST_WAIT_SECONDS else "Retry-After"
            raise HostClosedError(
                url, f"the host asks for a wait of over {MOST_WAIT_SECONDS} seconds ({header})"
            )
        return max(self._not_before, self._last + max(delay, self.crawl_delay, self._backoff)) - now
