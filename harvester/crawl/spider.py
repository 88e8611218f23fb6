"""The spider. In a checkout: `scrapy crawl site -a url=https://library.example/`."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from scrapy import Request, Spider
from scrapy.crawler import Crawler
from scrapy.exceptions import IgnoreRequest
from scrapy.http import Response
from twisted.python.failure import Failure

from harvester.config.settings import load_settings
from harvester.crawl import judging
from harvester.crawl.handler import reply_of
from harvester.crawl.job import Hooks, Job, Scope, jobs_for
from harvester.crawl.lists import entries_of
from harvester.crawl.slot import HostClosedError, JobSlot
from harvester.crawl.storage import Storage
from harvester.net.reply import Reply
from harvester.report import Report
from mappings.addresses import site_of
from mappings.errors import HarvesterError
from pipelines.fetch import Fetch, Link
from pipelines.items import PageItem
from pipelines.store.connection import Store
from pipelines.store.frontier import Due

COMPONENTS = {
    "DOWNLOADER_MIDDLEWARES": {
        "harvester.crawl.downloadermiddlewares.ExhaustedTrapMiddleware": 60,
        "harvester.crawl.downloadermiddlewares.HostFailureMiddleware": 70,
        "harvester.crawl.robots.RobotsMiddleware": 110,
        "harvester.crawl.downloadermiddlewares.RedirectMiddleware": 610,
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
        meta = {"job_slot": slot, "due": due, "validators": due.validators, "depth": due.link.depth}
        meta |= {"verbatim_url": True, "handle_httpstatus_all": True, "dont_redirect": True}
        return Request(
            due.link.url, self.parse, headers=due.validators.headers, meta=meta, errback=self.on_failure
        )

    def parse(self, response: Response, **_: Any) -> Iterator[Request | PageItem]:
        assert response.request
        meta, reply = response.meta, reply_of(response.request, response)
        slot: JobSlot = meta["job_slot"]
        fetch = judging.fetch_of(meta)
        links: Iterable[Link] = ()
        if reply.status == 304 and any(meta["validators"]):
            fetch = judging.after_not_modified(fetch, reply, meta["validators"])
        elif not reply.is_success:
            fetch = judging.after_bad_status(fetch, reply)
        else:
            fetch, links = self._parse_list(slot, fetch, reply) or self._parse_page(meta, fetch, reply)
        meta["fetch"] = fetch
        if not slot.job.link_check:
            for link in (*links, *slot.follower.from_robots(fetch, meta.get("sitemaps", ()))):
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
            return None
        link = fetch.link._replace(kind="list")
        fetch = replace(fetch, link=link, verdict="ok", validators=judging.validators_of(reply))
        return fetch, slot.follower.from_list(fetch, entries)

    def _parse_page(self, meta: dict[str, Any], fetch: Fetch, reply: Reply) -> tuple[Fetch, Iterable[Link]]:
        slot: JobSlot = meta["job_slot"]
        fetch = replace(fetch, link=fetch.link._replace(kind="page"))
        hosts = () if slot.job.link_check else slot.bounds.hosts
        fetch, reading = judging.after_page(fetch, reply, slot.job, slot.settings, hosts)
        if hosts and fetch.verdict == "ok":
            meta["reading"] = reading
        if hosts and reading.oai_endpoint and not any("harvester oai" in note for note in slot.report.notes):
            slot.report.note(
                f"{site_of(fetch.url)} seems to offer OAI-PMH, which is quicker and often fuller; "
                f"try: harvester oai {reading.oai_endpoint}"
            )
        return fetch, slot.follower.from_page(fetch, reading)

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
