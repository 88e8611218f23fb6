"""The spider. In a checkout: `scrapy crawl site -a url=https://library.example/`."""

from collections.abc import AsyncIterator, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from scrapy import Request, Spider
from scrapy.crawler import Crawler
from scrapy.exceptions import IgnoreRequest
from scrapy.http import Response
from twisted.python.failure import Failure

from harvester.config.settings import load_settings
from harvester.crawl import judging, whole
from harvester.crawl.handler import download, reply_of
from harvester.crawl.job import Hooks, Job, Scope, jobs_for
from harvester.crawl.lists import entries_of
from harvester.crawl.slot import HostClosedError, JobSlot
from harvester.crawl.storage import Storage
from harvester.extractors.reading import read_page
from harvester.net.failures import FetchError
from harvester.net.reply import Redirects, Reply
from harvester.report import Report
from mappings.addresses import site_of
from mappings.errors import HarvesterError
from mappings.model import Description
from pipelines.fetch import Fetch, Link, Validators
from pipelines.items import PageItem
from pipelines.store.connection import Store
from pipelines.store.frontier import Due

COMPONENTS = {
    "DOWNLOADER_MIDDLEWARES": {
        "harvester.crawl.downloadermiddlewares.ExhaustedTrapMiddleware": 60,
        "harvester.crawl.downloadermiddlewares.HostFailureMiddleware": 70,
        "harvester.crawl.robots.RobotsMiddleware": 110,
        "harvester.crawl.downloadermiddlewares.RedirectMiddleware": 610,
        "harvester.crawl.rendering.RenderMiddleware": 620,
        "harvester.crawl.downloadermiddlewares.PolitenessMiddleware": 1000,
    },
    "SPIDER_MIDDLEWARES": {
        "harvester.crawl.spidermiddlewares.FetchMiddleware": 1,
        "harvester.crawl.spidermiddlewares.TrapMiddleware": 10,
        "harvester.crawl.spidermiddlewares.ScopeMiddleware": 20,
    },
    "ITEM_PIPELINES": {
        "pipelines.stages.NormalisePipeline": -20,
        "pipelines.stages.ChoosePipeline": -10,
        "pipelines.stages.StorePipeline": 1010,
    },
}


class SiteSpider(Spider):
    """Takes `url` (one or more), and optionally `store`, `config`, `depth` and `max_pages`.

    It has no start requests: the scheduler puts a job's start URLs into the frontier, or resumes it.
    """

    name = "site"

    def __init__(
        self,
        storage: Storage | None = None,
        jobs: Sequence[Job] = (),
        hooks: Hooks | None = None,
        **named: str,
    ) -> None:
        super().__init__()
        self._owns_store = storage is None
        self.storage, self.jobs = (storage, jobs) if storage else opened_by(**named)
        self.hooks = hooks or Hooks(on_done=self._log_report)
        self.typed_urls = [url for job in self.jobs if not job.public_only for url in job.urls]

    @classmethod
    def from_crawler(cls, crawler: Crawler, *arguments: Any, **named: Any) -> Self:
        """Ours join the stock ones, so that a user's settings add to them and do not replace them."""
        crawler.settings.set("SCHEDULER", "harvester.crawl.scheduler.FrontierScheduler", "spider")
        for name, components in COMPONENTS.items():
            crawler.settings[f"{name}_BASE"].update(components, "spider")
        return super().from_crawler(crawler, *arguments, **named)

    def request_for(self, slot: JobSlot, due: Due) -> Request:
        # What scripts build, and what other pages add, may change while the page's own bytes stay.
        validators = Validators() if slot.job.scope.as_one or slot.job.scope.render else due.validators
        meta = {"job_slot": slot, "due": due, "validators": validators, "depth": due.link.depth}
        meta |= {"verbatim_url": True, "handle_httpstatus_all": True, "dont_redirect": True, "is_page": True}
        return Request(
            due.link.url, self.parse, headers=validators.headers, meta=meta, errback=self.on_failure
        )

    async def parse(self, response: Response, **_: Any) -> AsyncIterator[Request | PageItem]:
        assert response.request
        meta, reply = response.meta, reply_of(response.request, response)
        slot: JobSlot = meta["job_slot"]
        fetch, old, new = judging.fetch_of(meta), meta["validators"], judging.validators_of(reply)
        links: Iterable[Link] = ()
        if reply.status == 304 and old.headers:
            fetch = judging.after_not_modified(fetch, reply, old)
        elif not reply.is_success:
            fetch = judging.after_bad_status(fetch, reply)
        elif new.digest and new.digest == old.digest:
            fetch = judging.after_not_modified(fetch, reply, new)
        else:
            fetch = replace(fetch, validators=new)
            fetch, links = self._parse_list(slot, fetch, reply) or await self._parse_page(meta, fetch, reply)
        meta["fetch"] = fetch
        if not slot.job.link_check:
            named = list(meta["robots"].sitemaps) if fetch.link.via == "start" and "robots" in meta else []
            for link in (*links, *slot.follower.to_sitemaps(fetch, named, meta.get("reading"))):
                yield Request(link.url, meta={"link": link, "verbatim_url": True})
        if fetch.capture:
            yield PageItem.of(fetch)

    def on_failure(self, failure: Failure) -> None:
        meta, error = failure.request.meta, failure.value  # type: ignore[attr-defined]
        assert isinstance(error, Exception)
        slot, link = meta["job_slot"], meta["due"].link
        if slot.is_stopped and isinstance(error, HostClosedError):
            slot.leave_due(link.url)
            return
        if isinstance(error, IgnoreRequest) and not isinstance(error, judging.NotFetched):
            error = judging.NotFetched(reason=judging.LEFT_OUT, was_asked=False)
        slot.finish(judging.after_error(Fetch(slot.job.key, link), error))

    def closed(self, reason: str) -> None:
        if self._owns_store:
            self.storage.store.close()
            if self.storage.failure:
                self.logger.error("%s", self.storage.failure)

    def _parse_list(self, slot: JobSlot, fetch: Fetch, reply: Reply) -> tuple[Fetch, Iterable[Link]] | None:
        if slot.job.link_check:
            return None
        page, is_expected = reply.page(fetch.link.url), fetch.link.kind == "list"
        try:
            entries = entries_of(page, slot.settings.crawl.max_bytes, is_expected=is_expected)
        except ValueError as error:
            return replace(fetch, outcome="failed", reason=str(error)), ()
        if entries is None:
            # A site that scripts build answers any address with its shell.
            return (fetch, ()) if fetch.link.via == "guess" else None
        fetch = replace(fetch, link=fetch.link._replace(kind="list"), verdict="ok")
        return fetch, slot.follower.from_list(fetch, entries)

    async def _parse_page(
        self, meta: dict[str, Any], fetch: Fetch, reply: Reply
    ) -> tuple[Fetch, Iterable[Link]]:
        slot: JobSlot = meta["job_slot"]
        fetch = replace(fetch, link=fetch.link._replace(kind="page"))
        hosts = () if slot.job.link_check else slot.bounds.hosts
        reading = judging.read(fetch, reply, slot.job, slot.settings, hosts)
        if slot.job.scope.as_one and isinstance(reading.found, Description):
            urls = slot.bounds.on_site(whole.parts_of(fetch.url, reading), fetch.url)
            parts = [part for url in urls if (part := await self._read_part(slot, url))]
            reading = replace(reading, found=whole.combined(reading.found, reply.page(fetch.url), parts))
        fetch = judging.after_page(fetch, reply, reading, slot.job, slot.settings)
        if hosts and fetch.verdict == "ok":
            meta["reading"] = reading
        if hosts and reading.oai_endpoint and not any("harvester oai" in note for note in slot.report.notes):
            slot.report.note(
                f"{site_of(fetch.url)} seems to offer OAI-PMH, which is quicker and often fuller; "
                f"try: harvester oai {reading.oai_endpoint}"
            )
        return fetch, slot.follower.from_page(fetch, reading)

    async def _read_part(self, slot: JobSlot, url: str) -> Description | None:
        """Passing trouble is raised, so that the record of the whole does not lose what the part said."""
        redirects = Redirects(url)
        try:
            while slot.bounds.is_on_site(redirects.url):
                reply = await download(
                    self.crawler, redirects.url, redirects.headers, job_slot=slot, is_page=True
                )
                if reply.is_server_trouble:
                    raise FetchError(url, reply.status_line)
                if not reply.is_redirect:
                    found = read_page(reply.page(url)).found if reply.is_success else None
                    return found if isinstance(found, Description) else None
                redirects.follow(reply)
        except FetchError as error:
            if not error.refused or slot.is_stopped:
                raise
        return None

    def _log_report(self, job: Job, report: Report) -> None:
        for outcome, count in report.counts.items():
            self.crawler.stats.inc_value(f"harvest/{outcome}", count)
        self.logger.info("%s: %s", job.label, "\n".join(report.lines()))
        if report.error:
            self.logger.error("%s", report.error)


def opened_by(
    url: str = "", store: str = "harvest.db", config: str = "", **limits: str
) -> tuple[Storage, Sequence[Job]]:
    """What the spider's `-a` arguments name. The caller closes the store."""
    if not url.strip():
        raise HarvesterError("no site is named; add -a url=https://library.example/")
    for name, text in limits.items():
        if name not in ("depth", "max_pages"):
            raise HarvesterError(f'"{name}" is no argument; try url, store, config, depth or max_pages')
        if not text.isdecimal():
            raise HarvesterError(f'{name}: "{text}" is no whole number; try -a {name}=2')
    numbers = {name: int(text) for name, text in limits.items()}
    jobs = jobs_for(url.split(), Scope(numbers.get("depth"), numbers.get("max_pages")))
    settings = load_settings(Path(config) if config else None)
    return Storage(Store(Path(store), settings.cataloguing, create=True), settings), jobs
