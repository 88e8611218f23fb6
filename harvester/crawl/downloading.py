"""The Scrapy download handler and downloader middlewares. A request carries its job's `Access` in `meta`."""

import time
from typing import Self

from protego import Protego
from scrapy import Request
from scrapy.core.downloader.handlers.base import BaseDownloadHandler
from scrapy.crawler import Crawler
from scrapy.http import Response

from harvester.crawl.access import Access, Robots
from harvester.crawl.bounds import origin_of
from harvester.crawl.pace import HostClosedError
from harvester.net.client import PRODUCT
from harvester.net.failures import FetchError
from harvester.net.reply import Reply, Trail

_ROBOTS_BYTES = 512 * 1024
_ROBOTS_SECONDS = 24 * 3600
_TRIES_BY_STATUS = {429: 3, 503: 3, 408: 2, 502: 2, 504: 2}
_TRIES_ON_ERROR = 2


class DisallowedError(FetchError):
    def __init__(self, url: str) -> None:
        super().__init__(url, "robots.txt forbids it")


class GuardedResponse(Response):
    reply: Reply


def reply_of(response: Response) -> Reply:
    assert isinstance(response, GuardedResponse)
    return response.reply


def request_for(url: str, access: Access, headers: dict[str, str], *, is_robots: bool = False) -> Request:
    meta = {"access": access, "is_robots": is_robots, "verbatim_url": True}
    return Request(url, headers=headers, meta=meta, dont_filter=True)


class GuardedHandler(BaseDownloadHandler):
    """Downloads at the host's pace, through the client that holds the guards."""

    async def download_request(self, request: Request) -> Response:
        reply = await request.meta["access"].get(request.url, request.headers.to_unicode_dict())
        response = GuardedResponse(request.url, reply.status, dict(reply.headers), reply.body)
        response.reply = reply
        return response


class _Middleware:
    def __init__(self, crawler: Crawler) -> None:
        self.crawler = crawler

    @classmethod
    def from_crawler(cls, crawler: Crawler) -> Self:
        return cls(crawler)


class RobotsMiddleware(_Middleware):
    """Obeys robots.txt as RFC 9309 says, and Crawl-delay too."""

    async def process_request(self, request: Request) -> None:
        if request.meta["is_robots"]:
            return
        robots = await self._robots(request.meta["access"], origin_of(request.url))
        if trouble := robots.trouble:
            raise HostClosedError(request.url, trouble.reason, refused=trouble.refused)
        if not robots.rules.can_fetch(request.url, PRODUCT):
            self.crawler.stats.inc_value("robotstxt/forbidden")
            raise DisallowedError(request.url)

    async def _robots(self, access: Access, origin: str) -> Robots:
        async with access.robots_lock:
            robots = access.robots.get(origin)
            if robots is None or time.monotonic() - robots.read_at > _ROBOTS_SECONDS:
                try:
                    robots = Robots(Protego.parse(await self._download(access, origin)))
                except FetchError as error:
                    robots = Robots(Protego(), error)
                pace = access.pace_of(origin)
                pace.crawl_delay = max(pace.crawl_delay, robots.rules.crawl_delay(PRODUCT) or 0)
                access.robots[origin] = robots
            return robots

    async def _download(self, access: Access, origin: str) -> str:
        trail = Trail(f"{origin}/robots.txt")
        reply = await self._get(access, trail)
        try:
            while reply.is_redirect:
                trail.follow(reply)
                reply = await self._get(access, trail)
        except FetchError as error:
            # A redirect that may not be followed leaves the host without the file, not out of order.
            if error.refused:
                return ""
            raise
        if reply.is_server_trouble:
            raise FetchError(
                origin, f"robots.txt answers {reply.status_line}, which bars the site; try later"
            )
        return reply.body[:_ROBOTS_BYTES].decode("utf-8-sig", errors="replace") if reply.is_success else ""

    async def _get(self, access: Access, trail: Trail) -> Reply:
        request = request_for(trail.url, access, trail.headers, is_robots=True)
        return reply_of(await self.crawler.engine.download_async(request))


class RetryMiddleware(_Middleware):
    """Asks again after passing trouble. The wait before it is up to the host's pace."""

    def process_response(self, request: Request, response: Response) -> Request | Response:
        return self._again(request, _TRIES_BY_STATUS.get(response.status, 1)) or response

    def process_exception(self, request: Request, exception: Exception) -> Request | None:
        is_transient = isinstance(exception, FetchError) and exception.transient
        return self._again(request, _TRIES_ON_ERROR) if is_transient else None

    def _again(self, request: Request, most_tries: int) -> Request | None:
        tries = request.meta.get("tries", 1)
        if tries >= most_tries:
            return None
        self.crawler.stats.inc_value("retry/count")
        return request.replace(meta={**request.meta, "tries": tries + 1})
