"""The spider. In a checkout: `scrapy crawl site -a url=https://library.example/`."""

from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

from scrapy import Request, Spider
from scrapy.http import Response
from twisted.python.failure import Failure

from harvester.config.settings import Settings, load_settings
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
        self._shift = shift or Shift(*opened_by(**arguments), Hooks(on_done=self._log_report))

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

    def _log_report(self, job: Job, report: Report) -> None:
        for outcome, count in report.counts.items():
            self.crawler.stats.inc_value(f"harvest/{outcome}", count)
        self.logger.info("%s: %s", job.label, "\n".join(report.lines()))
        if report.error:
            self.logger.error("%s", report.error)


def opened_by(
    url: str = "", store: str = "harvest.db", config: str = "", **limits: str
) -> tuple[Store, Settings, list[Job]]:
    """What the spider's `-a` arguments name. The caller closes the store."""
    if not url.strip():
        raise HarvesterError("no site is named; add -a url=https://library.example/")
    jobs = jobs_for(url.split(), _scope_of(limits))
    settings = load_settings(Path(config) if config else None)
    return Store(Path(store), settings.cataloguing, create=True), settings, jobs


def _scope_of(limits: dict[str, str]) -> Scope:
    for name, text in limits.items():
        if name not in ("depth", "max_pages"):
            raise HarvesterError(f'"{name}" is no argument; try url, store, config, depth or max_pages')
        if not text.isdecimal():
            raise HarvesterError(f'{name}: "{text}" is no whole number; try -a {name}=2')
    numbers = {name: int(text) for name, text in limits.items()}
    return Scope(numbers.get("depth"), numbers.get("max_pages"))
