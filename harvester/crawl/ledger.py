"""A job's dealings with the store: its beginning, its batches and its end."""

import hashlib
import json
from dataclasses import asdict, replace

from harvester.config.settings import Settings
from harvester.crawl.bounds import Bounds
from harvester.crawl.job import Job
from harvester.net.client import release
from harvester.report import Outcome, Report
from mappings.addresses import clean_url, site_of
from pipelines.catalogue import link_health, settling
from pipelines.catalogue.visits import Result
from pipelines.store import frontier
from pipelines.store.connection import Store
from pipelines.visit import Link, Visit

_READ: tuple[Outcome, ...] = ("new", "changed", "unchanged", "merged", "restored", "withdrawn")


def begin(store: Store, settings: Settings, job: Job) -> frontier.Crawl:
    """Opens or resumes the job's round. A link check finds its addresses in the frontier already."""
    starts = [] if job.link_check else [Link(clean_url(url), via="start") for url in job.urls]
    admits = (lambda _: True) if job.link_check else Bounds(job).admits
    return frontier.begin(store, job.key, _plan(settings, job), starts, admits)


def count(report: Report, job: Job, visit: Visit, result: Result) -> None:
    is_probe = job.link_check and visit.link.depth > 0
    if result.outcome and not is_probe:
        report.add(result.outcome, visit.link.url, result.reason)


def finish(store: Store, job: Job, report: Report) -> None:
    """Ends a run, and adds to its report. An interrupted run leaves it all to the one that goes on."""
    crawl = frontier.by_key(store, job.key)
    if crawl is None or report.interrupted:
        return
    for address in link_health.count_misses(store, crawl):
        report.add("withdrawn", address, f"missing on {link_health.MISSES_TO_WITHDRAW} different days")
    settling.settle(store, job.sites | set(map(site_of, frontier.start_urls(store, crawl.n))))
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
