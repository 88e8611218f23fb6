"""A crawl's dealings with the store: each job's beginning and end, and the batches between."""

import hashlib
import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace

from harvester.config.settings import Settings
from harvester.config.site_rules import with_site_rules
from harvester.crawl.bounds import Bounds
from harvester.crawl.job import Job
from harvester.extractors.platforms import platform_named
from harvester.net.client import release
from harvester.report import Outcome, Report
from mappings.addresses import clean_url, site_of
from pipelines.catalogue import books, fetches, link_health, settling
from pipelines.catalogue.fetches import Result
from pipelines.fetch import Fetch, Link
from pipelines.store import frontier
from pipelines.store.connection import Store

BATCH_SIZE = 40
BATCH_SECONDS = 1.0

_LOCK_WAIT_SECONDS = 300
_CACHE_KILOBYTES = 32_000
_READ: tuple[Outcome, ...] = ("new", "changed", "unchanged", "merged", "restored", "withdrawn")


class Storage:
    """A crash loses only the batch, whose addresses are still due in the frontier.

    A worker that shares no disk with the store overrides `begin`, `apply` and `finish`.
    """

    def __init__(self, store: Store, settings: Settings) -> None:
        self.store, self.settings = store, with_site_rules(settings, store)
        self.failure: Exception | None = None
        """What ended all the jobs, such as a full disk."""
        self._batch: list[Fetch] = []
        self._since = 0.0

    def begin(self, job: Job) -> frontier.Crawl:
        """Opens or resumes the job's round. A link check finds its addresses in the frontier already."""
        starts = [] if job.link_check else [Link(clean_url(url), via="start") for url in job.urls]
        bounds = Bounds(job)

        def admits(link: Link) -> bool:
            return bool(job.link_check) or (
                bounds.admits(link) and not platform_named().is_unfetched(link.url)
            )

        return frontier.begin(self.store, job.key, _plan(self.settings, job), starts, admits)

    def apply(self, batch: list[Fetch]) -> list[Result]:
        return fetches.apply(self.store, batch)

    def finish(self, job: Job, report: Report) -> None:
        """Ends a run, and adds to its report. An interrupted run leaves it all to the one that goes on."""
        store, crawl = self.store, frontier.by_key(self.store, job.key)
        if crawl is None or report.interrupted:
            return
        conclusion = link_health.conclude(store, crawl)
        for address, reason in conclusion.withdrawn:
            report.add("withdrawn", address, reason)
        report.notes += conclusion.notes
        sites = job.sites | set(map(site_of, frontier.start_urls(store, crawl.n)))
        books.pass_on(store, sites)
        settling.settle(store, sites)
        if job.link_check:
            frontier.forget(store, job.key)
            return
        with store.transaction():
            left = frontier.end(store, crawl.n, has_failed=bool(report.error))
        report.error = report.error or _why_nothing_was_read(store, crawl, job, report)
        if left and not report.error:
            report.note(
                f"{job.label}: stopped at the page limit, with {left:,} more known; the next run goes on."
            )

    def add(self, fetch: Fetch) -> None:
        if not self._batch:
            self._since = time.monotonic()
        self._batch.append(fetch)

    @property
    def is_ripe(self) -> bool:
        return len(self._batch) >= BATCH_SIZE or self._age >= BATCH_SECONDS

    @property
    def is_overfull(self) -> bool:
        return len(self._batch) >= 2 * BATCH_SIZE

    def commit(self, *, wait: bool) -> list[tuple[Fetch, Result]] | None:
        """None while another process writes: reading pages is then better than waiting for the lock."""
        wait |= self._age > _LOCK_WAIT_SECONDS
        self._set_patience(_LOCK_WAIT_SECONDS if wait else 0)
        try:
            results = list(zip(self._batch, self.apply(self._batch), strict=True)) if self._batch else []
        except sqlite3.OperationalError as error:
            if wait or not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
            return None
        finally:
            self._set_patience(_LOCK_WAIT_SECONDS)
        self._batch = []
        return results

    def tune(self) -> None:
        self._set_patience(_LOCK_WAIT_SECONDS)
        # The indexes of a large store are written at random places, which the default 2 MB cannot hold.
        self.store.execute(f"PRAGMA cache_size = -{_CACHE_KILOBYTES}")

    @contextmanager
    def noting_failure(self) -> Iterator[None]:
        """Scrapy would log an error in its scheduler, and go on."""
        try:
            yield
        except Exception as error:
            self.failure = self.failure or error

    @property
    def _age(self) -> float:
        return time.monotonic() - self._since if self._batch else 0.0

    def _set_patience(self, seconds: int) -> None:
        self.store.execute(f"PRAGMA busy_timeout = {seconds * 1000}").fetchall()


def count(report: Report, job: Job, fetch: Fetch, result: Result) -> None:
    is_probe = job.link_check and fetch.link.depth > 0
    if result.outcome and not is_probe:
        report.add(result.outcome, fetch.link.url, result.reason)


def _why_nothing_was_read(store: Store, crawl: frontier.Crawl, job: Job, report: Report) -> str | None:
    if any(report.counts[outcome] for outcome in _READ) or frontier.has_read_a_page(store, crawl.n):
        return None
    for (_, text), reason in report.reasons.items():
        return f"{reason.examples[0] if reason.examples else job.label}: {text}"
    return f"{job.label}: it lists no page within the scope"


def _plan(settings: Settings, job: Job) -> str:
    """Whatever would make an unchanged page give another record, or other links."""
    sections = [asdict(settings.for_source(url, job.name)) for url in job.urls]
    steady = replace(job, scope=replace(job.scope, max_pages=None), delay=None, urls=tuple(sorted(job.urls)))
    plan = [release(), steady.to_json(), sections, settings.crawl.listings, settings.crawl.max_bytes]
    return hashlib.sha256(json.dumps(plan, sort_keys=True).encode()).hexdigest()[:16]
