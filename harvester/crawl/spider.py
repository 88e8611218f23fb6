"""The spider. In a checkout: `scrapy crawl site -a url=https://library.example/`."""

from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

from scrapy import Request, Spider
from scrapy.http import Response
from twisted.python.failure import Failure

from harvester.config.settings import load_settings
from harvester.crawl.downloading import reply_of, request_for
from harvester.crawl.job import Job, Scope, jobs_for
from harvester.crawl.shift import Hooks, Shift
from harvester.crawl.walk import Errand, Walk
from harvester.net.failures import FetchError
from harvester.report import Report
from mappings.errors import HarvesterError
from pipelines.store.connection import Store
from pipelines.visit import Visit


class SiteSpider(Spider):
    """Takes `url` (one or more), and optionally `store`, `config`, `depth` and `max_pages`."""

    name = "site"

    def __init__(self, shift: Shift | None = None, **arguments: str) -> None:
        super().__init__()
        self._owns_store = shift is None
        self._shift = shift or self._shift_from(**arguments)

    async def start(self) -> AsyncIterator[Any]:
        async for walk, step in self._shift.work():
            yield self._output(walk, step)

    def on_response(self, response: Response, walk: Walk, errand: Errand) -> list[Request | Visit]:
        try:
            return [self._output(walk, walk.on_reply(errand, reply_of(response)))]
        except Exception as error:
            return self._after(error, walk, errand)

    def on_failure(self, failure: Failure) -> list[Request | Visit]:
        return self._after(failure.value, **failure.request.cb_kwargs)  # type: ignore[attr-defined,arg-type]

    def store_visit(self, visit: Visit) -> None:
        self._shift.take(visit)

    async def closed(self, _: str = "") -> None:
        await self._shift.close()
        if self._owns_store:
            self._shift.store.close()
            if self._shift.failure:
                self.logger.error("%s", self._shift.failure)

    def _output(self, walk: Walk, step: Errand | Visit) -> Request | Visit:
        if isinstance(step, Visit):
            return step
        request = request_for(step.trail.url, walk.access, step.headers)
        request.callback, request.errback = self.on_response, self.on_failure
        request.cb_kwargs.update(walk=walk, errand=step)
        return request

    def _after(self, error: Exception, walk: Walk, errand: Errand) -> list[Request | Visit]:
        if not isinstance(error, FetchError):
            self.logger.debug("%s could not be processed", errand.trail.url, exc_info=error)
            return [Visit(walk.job.key, errand.due.link).failing(error)]
        if visit := walk.on_error(errand, error):
            return [visit]
        self._shift.drop(walk, errand)
        return []

    def _shift_from(
        self, url: str = "", store: str = "harvest.db", config: str = "", depth: str = "", max_pages: str = ""
    ) -> Shift:
        if not url.strip():
            raise HarvesterError("no site is named; add -a url=https://library.example/")
        jobs = jobs_for(
            url.split(), Scope(int(depth) if depth else None, int(max_pages) if max_pages else None)
        )
        settings = load_settings(Path(config) if config else None)
        opened = Store(Path(store), settings.cataloguing, create=True)
        return Shift(opened, settings, jobs, Hooks(on_done=self._log_report))

    def _log_report(self, job: Job, report: Report) -> None:
        for outcome, count in report.counts.items():
            self.crawler.stats.inc_value(f"harvest/{outcome}", count)
        self.logger.info("%s: %s", job.label, "\n".join(report.lines()))
        if report.error:
            self.logger.error("%s", report.error)
