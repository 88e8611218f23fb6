"""robots.txt as RFC 9309 has it. The stock middleware ignores Crawl-delay, and allows all after a 503."""

import asyncio
import time
from typing import Self

from protego import Protego
from scrapy import Request
from scrapy.crawler import Crawler

from harvester.crawl.bounds import origin_of
from harvester.crawl.handler import reply_of
from harvester.crawl.judging import NotFetched
from harvester.crawl.slot import HostClosedError, JobSlot
from harvester.net.client import PRODUCT
from harvester.net.failures import FetchError
from harvester.net.reply import Reply, Trail

_MOST_BYTES = 512 * 1024
_MOST_SECONDS = 24 * 3600


class RobotsMiddleware:
    def __init__(self, crawler: Crawler) -> None:
        self._crawler = crawler

    @classmethod
    def from_crawler(cls, crawler: Crawler) -> Self:
        return cls(crawler)

    async def process_request(self, request: Request) -> None:
        slot: JobSlot | None = request.meta.get("job_slot")
        if not slot or request.meta.get("dont_obey_robotstxt"):
            return
        origin = origin_of(request.url)
        if origin not in slot.robots or time.monotonic() - slot.robots[origin][0] > _MOST_SECONDS:
            slot.robots[origin] = time.monotonic(), asyncio.create_task(self._rules(slot, origin))
        if isinstance(rules := await slot.robots[origin][1], FetchError):
            raise HostClosedError(request.url, rules.reason, refused=rules.refused)
        if not rules.can_fetch(request.url, PRODUCT):
            self._crawler.stats.inc_value("robotstxt/forbidden")
            raise NotFetched(reason="robots.txt forbids it", was_asked=False)
        request.meta.update(crawl_delay=rules.crawl_delay(PRODUCT) or 0, sitemaps=rules.sitemaps)

    async def _rules(self, slot: JobSlot, origin: str) -> Protego | FetchError:
        redirects = Trail(f"{origin}/robots.txt")
        reply = None
        try:
            while (reply := await self._get(slot, redirects)).is_redirect:
                redirects.follow(reply)
        except FetchError as error:
            # A redirect that may not be followed leaves the host without the file, not out of order.
            return Protego() if reply and error.refused else error
        if reply.is_server_trouble:
            return FetchError(
                origin, f"robots.txt answers {reply.status_line}, which bars the site; try later"
            )
        text = reply.body[:_MOST_BYTES].decode("utf-8-sig", errors="replace")
        return Protego.parse(text if reply.is_success else "")

    async def _get(self, slot: JobSlot, redirects: Trail) -> Reply:
        meta = {"job_slot": slot, "dont_obey_robotstxt": True, "dont_redirect": True, "verbatim_url": True}
        request = Request(redirects.url, headers=redirects.headers, meta=meta)
        response = await self._crawler.engine.download_async(request)
        return reply_of(response.request or request, response)
