"""What a batch of fetches does to the store: frontier, link health and records, all or nothing."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple

from mappings.addresses import site_of
from pipelines.capture import Capture
from pipelines.catalogue import books, intake, link_health, settling
from pipelines.fetch import Fetch, Validators
from pipelines.identity import ties_of
from pipelines.store import captures, frontier, health, pages
from pipelines.store.batches import apply_each
from pipelines.store.connection import Store

_STAND_IN = "it now gives just the same page as another record's address"


class Result(NamedTuple):
    outcome: Literal[intake.Outcome, "withdrawn", "restored", "skipped", "blocked", "failed"] | None
    reason: str = ""


def apply(store: Store, fetches: Sequence[Fetch]) -> list[Result]:
    """Gives one result a fetch. Applying a batch again changes nothing.

    A page that breaks a stage is stored as a failure, and the others are not held up by it.
    """
    with store.transaction():
        results = apply_each(store, fetches, partial(_apply, store), partial(_fail, store))
        settling.learn_templates(store, {site_of(fetch.url) for fetch in fetches if fetch.capture})
    return results


def advance_frontier(store: Store, fetch: Fetch) -> None:
    """The crawl may be no more, if its source has been removed meanwhile."""
    if crawl := frontier.by_key(store, fetch.crawl):
        frontier.record(store, crawl.n, fetch)


def _fail(store: Store, fetch: Fetch, error: Exception) -> Result:
    failed = fetch.failing(error)
    advance_frontier(store, failed)
    return Result(failed.outcome, failed.reason)


def _apply(store: Store, fetch: Fetch) -> Result:
    if (crawl := frontier.by_key(store, fetch.crawl)) is None:
        return Result(None)
    if fetch.capture and _is_stand_in(store, fetch.capture):
        fetch = replace(fetch, verdict="unreachable").without_capture("failed", _STAND_IN)
    moved = fetch.has_moved and intake.move(store, fetch.link.url, fetch.url)
    has_turned = _note_health(store, crawl, fetch)
    saved = intake.save(store, books.as_chapter(store, fetch.capture)) if fetch.capture else None
    if saved and saved.reason:
        fetch = replace(fetch, validators=Validators())
    frontier.record(store, crawl.n, fetch)
    # What is left for the run's end to withdraw is counted there.
    if fetch.is_noindex and link_health.note_noindex(store, crawl, fetch.url):
        return Result(None)
    if has_turned:
        return Result("restored" if fetch.verdict == "ok" else None)
    if moved and captures.held_by_key(store, fetch.link.url):
        return Result("withdrawn", "it redirects to another resource")
    if moved:
        return Result("changed", "moved to another address")
    if saved:
        return Result(saved.outcome, saved.reason)
    if fetch.outcome == "unchanged" and not pages.has_record(store, {fetch.link.url, fetch.url}):
        return Result("skipped", "unchanged since it was last skipped")
    return Result(fetch.outcome, fetch.reason)


def _note_health(store: Store, crawl: frontier.Crawl, fetch: Fetch) -> bool:
    if (verdict := fetch.verdict) is None:
        return False
    addresses = {fetch.link.url, fetch.url}
    if verdict == "ok" and fetch.link.kind == "page":
        health.note_site_up(store, site_of(fetch.url))
    elif verdict == "missing":
        for address in addresses:
            health.note_miss(store, crawl.n, address, site_of(fetch.url))
    return sum(link_health.note_answer(store, crawl, one, verdict, fetch.reason) for one in addresses) > 0


def _is_stand_in(store: Store, capture: Capture) -> bool:
    """Whether a known page now has the very bytes of another published record.

    A parked domain, a hotel's portal and an error page in unknown words all look so, and must merge nothing.
    """
    own = pages.record_with_other_body(store, capture.key, capture.digest)
    return own is not None and pages.is_body_of_another(store, own, ties_of(capture).twins, capture.digest)
