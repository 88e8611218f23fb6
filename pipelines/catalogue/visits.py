"""What a batch of visits does to the store: frontier, link health and records, all or nothing."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Literal, NamedTuple

from mappings.addresses import site_of
from pipelines.capture import Capture
from pipelines.catalogue import intake, link_health
from pipelines.identity import ties_of
from pipelines.store import captures, frontier
from pipelines.store.batches import apply_each
from pipelines.store.connection import Store, to_json
from pipelines.visit import Validators, Visit

_STAND_IN = "it now gives just the same page as another record's address"


class Result(NamedTuple):
    outcome: Literal[intake.Outcome, "withdrawn", "restored", "skipped", "blocked", "failed"] | None
    reason: str = ""


def apply(store: Store, visits: Sequence[Visit]) -> list[Result]:
    """Gives one result a visit. Applying a batch again changes nothing.

    A page that breaks a stage is stored as a failure, and the others are not held up by it.
    """
    return apply_each(store, visits, partial(_apply, store), partial(_fail, store))


def advance_frontier(store: Store, visit: Visit) -> frontier.Crawl | None:
    """Gives None for a crawl that is no more, such as that of a source removed meanwhile."""
    if crawl := frontier.by_key(store, visit.crawl):
        frontier.record(store, crawl.n, visit)
    return crawl


def _fail(store: Store, visit: Visit, error: Exception) -> Result:
    failed = visit.failing(error)
    advance_frontier(store, failed)
    return Result(failed.outcome, failed.reason)


def _apply(store: Store, visit: Visit) -> Result:
    if visit.capture and _is_stand_in(store, visit.capture):
        visit = replace(
            visit,
            outcome="failed",
            reason=_STAND_IN,
            verdict="unreachable",
            validators=Validators(),
            capture=None,
        )
    crawl = advance_frontier(store, visit)
    moved = visit.has_moved and intake.move(store, visit.link.url, visit.url)
    turned = _note_health(store, crawl, visit)
    saved = intake.save(store, visit.capture) if visit.capture else None
    if visit.is_noindex and intake.retract(store, visit.url):
        return Result("withdrawn", visit.reason)
    if turned:
        return Result("restored") if visit.verdict == "ok" else Result("withdrawn", visit.reason)
    if moved and captures.held_by_key(store, visit.link.url):
        return Result("withdrawn", "it redirects to another resource")
    if moved:
        return Result("changed", "moved to another address")
    if saved:
        return Result(saved.outcome)
    if visit.outcome == "unchanged" and not _has_record(store, visit):
        return Result("skipped", "unchanged since it was last skipped")
    return Result(visit.outcome, visit.reason)


def _note_health(store: Store, crawl: frontier.Crawl | None, visit: Visit) -> bool:
    if visit.verdict is None:
        return False
    addresses = {visit.link.url, visit.url}
    if visit.verdict == "ok" and visit.link.kind == "page":
        link_health.note_site_up(store, site_of(visit.url))
    elif visit.verdict == "missing" and crawl:
        for address in addresses:
            link_health.note_miss(store, crawl.n, address, site_of(visit.url))
    return sum(link_health.note(store, address, visit.verdict, visit.reason) for address in addresses) > 0


def _is_stand_in(store: Store, capture: Capture) -> bool:
    """Whether a known page now has the very bytes of another published record.

    A parked domain, a hotel's portal and an error page in unknown words all look so, and must merge nothing.
    """
    query = "SELECT record FROM captures WHERE key = ? AND capture ->> 'digest' != ?"
    own = store.value(query, [capture.key, capture.digest])
    return own is not None and bool(
        store.value(
            "SELECT 1 FROM json_each(?) JOIN ties ON tie = value JOIN captures ON captures.n = ties.capture"
            " JOIN records ON records.n = record"
            " WHERE record != ? AND (settled OR revision > 1) AND captures.capture ->> 'digest' = ?",
            [to_json(list(ties_of(capture).twins)), own, capture.digest],
        )
    )


def _has_record(store: Store, visit: Visit) -> bool:
    query = "SELECT 1 FROM captures WHERE address IN (?, ?) AND NOT retracted"
    return bool(store.value(query, [visit.link.url, visit.url]))
