"""How fast one host is asked, by all the jobs of a process together."""

import asyncio
import time

from harvester.crawl.slot import HostClosedError

MOST_WAIT_SECONDS = 300

_FIRST_BACKOFF = 0.5
_MOST_BACKOFF = 60


class Pace:
    def __init__(self, concurrency: int) -> None:
        self.crawl_delay = 0.0
        self._concurrency = concurrency
        self._slots = asyncio.Semaphore(concurrency)
        self._queue = asyncio.Lock()
        self._last = -float("inf")
        self._not_before = 0.0
        self._backoff = 0.0

    async def begin_turn(self, url: str, delay: float) -> None:
        async with self._queue:
            await self._slots.acquire()
            try:
                while (wait := self._wait(url, delay)) > 0:
                    await asyncio.sleep(wait)
            except BaseException:
                self._slots.release()
                raise
            self._last = time.monotonic()

    def end_turn(self) -> None:
        if self._concurrency == 1:
            self._last = time.monotonic()
        self._slots.release()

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
