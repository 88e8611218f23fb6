"""Scope and traps for the links that the spider yields, and the end of each page's way through Scrapy."""

from collections.abc import AsyncIterator
from typing import Any

from scrapy import Request, signals
from scrapy.crawler import Crawler
from scrapy.http import Response
from scrapy.spidermiddlewares.base import BaseSpiderMiddleware
from twisted.python.failure import Failure

from harvester.crawl import traps
from harvester.crawl.judging import LEFT_OUT, fetch_of
from mappings.addresses import clean_url
from pipelines.fetch import Link
from pipelines.items import PageItem


class ScopeMiddleware(BaseSpiderMiddleware):
    """Drops links that leave the job's bounds. Any request with no callback of its own counts as a link."""

    def get_processed_request(self, request: Request, response: Response | None) -> Request | None:
        if response is None or "due" not in response.meta or request.callback:
            return request
        if "link" not in request.meta:
            link = Link(clean_url(request.url), response.meta["due"].link.depth + 1)
            request = request.replace(url=link.url, meta={"link": link})
        slot = request.meta["job_slot"] = response.meta["job_slot"]
        if slot.bounds.admits(request.meta["link"]._replace(url=request.url)):
            return request
        self.crawler.stats.inc_value("scope/filtered")
        return None


class TrapMiddleware:
    """Drops links that no real page has, and notes what each page has brought to its family of addresses."""

    async def process_spider_output(
        self, response: Response, result: AsyncIterator[Any]
    ) -> AsyncIterator[Any]:
        slot, links = response.meta.get("job_slot"), []
        async for output in result:
            if slot and isinstance(output, Request) and (link := output.meta.get("link")):
                if link.via in ("page", "frame") and (fault := traps.deformity(link.url)):
                    slot.report.add("skipped", link.url[:200], f"a trap: {fault}")
                    continue
                links.append(link.url)
            yield output
        if slot and (reading := response.meta.get("reading")):
            slot.families.note(response.meta["fetch"].url, reading.resource, links)


class FetchMiddleware:
    """Finishes an address when its links are scheduled and its item, if any, is through the pipelines."""

    def __init__(self, crawler: Crawler) -> None:
        self._crawler = crawler
        crawler.signals.connect(self._on_dropped, signals.item_dropped)
        crawler.signals.connect(self._on_error, signals.item_error)
        crawler.signals.connect(self._on_error, signals.spider_error)

    @classmethod
    def from_crawler(cls, crawler: Crawler) -> "FetchMiddleware":
        return cls(crawler)

    async def process_spider_output(
        self, response: Response, result: AsyncIterator[Any]
    ) -> AsyncIterator[Any]:
        items = []
        async for output in result:
            if isinstance(output, Request):
                self._crawler.engine.crawl(output)
            else:
                items.append(output)
        if "due" in response.meta and not any(isinstance(item, PageItem) for item in items):
            self._finish(response)
        for item in items:
            yield item

    def _on_dropped(self, item: object, response: Response) -> None:
        if isinstance(item, PageItem):
            self._finish(response)

    def _on_error(self, response: object, failure: Failure) -> None:
        if isinstance(response, Response) and "due" in response.meta and isinstance(failure.value, Exception):
            fetch = response.meta.get("fetch") or fetch_of(response.meta)
            response.meta["job_slot"].finish(fetch.failing(failure.value))

    def _finish(self, response: Response) -> None:
        fetch = response.meta.get("fetch") or fetch_of(response.meta)
        response.meta["job_slot"].finish(
            fetch.without_capture("skipped", LEFT_OUT) if fetch.capture else fetch
        )
