"""`--render`: a page's scripts run in Chromium before the spider reads it."""

from functools import partial
from typing import Self

from scrapy import Request
from scrapy.crawler import Crawler
from scrapy.downloadermiddlewares.retry import get_retry_request
from scrapy.http import HtmlResponse, Response

from harvester.crawl.handler import download, reply_of, response_of
from harvester.crawl.slot import HostClosedError, JobSlot
from harvester.net.failures import FetchError
from mappings.errors import HarvesterError


class RenderMiddleware:
    """The browser's requests go through the downloader, and so meet robots.txt, the pace and the guards."""

    def __init__(self, crawler: Crawler) -> None:
        self._crawler = crawler

    @classmethod
    def from_crawler(cls, crawler: Crawler) -> Self:
        return cls(crawler)

    async def process_response(self, request: Request, response: Response) -> Request | Response:
        slot: JobSlot | None = request.meta.get("job_slot")
        if not (
            slot
            and slot.job.scope.render
            and "is_page" in request.meta
            and isinstance(response, HtmlResponse)
        ):
            return response
        from harvester.net.rendering import Renderer

        slot.renderer = slot.renderer or Renderer(
            slot.settings, partial(download, self._crawler, job_slot=slot)
        )
        try:
            with slot.until_stopped(request.url):
                return response_of(request, await slot.renderer.render(reply_of(request, response)))
        except FetchError as error:
            assert self._crawler.spider
            if error.transient and (again := get_retry_request(request, spider=self._crawler.spider)):
                return again
            raise
        except HarvesterError as error:
            slot.stop(str(error))
            raise HostClosedError(request.url, str(error)) from None
