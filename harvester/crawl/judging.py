"""What a reply means for the catalogue and for the health of its link."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from harvester.capturing import capture_of
from harvester.config.settings import Settings
from harvester.crawl.downloading import DisallowedError
from harvester.crawl.job import Job
from harvester.extractors.page import NoResource, Reading
from harvester.extractors.reading import read_page
from harvester.net.failures import FetchError
from harvester.net.reply import Reply
from pipelines.visit import Ending, Validators, Verdict, Visit

_REFUSING = (401, 403, 429)
_MAY_BE_BOT_CHECK = (*_REFUSING, 503)
_NO_RESOURCE: dict[str, tuple[Literal["skipped", "blocked", "failed"], Verdict, Ending]] = {
    "not-found": ("skipped", "missing", "done"),
    "error": ("skipped", "unreachable", "failed"),
    "blocked": ("blocked", "unreachable", "failed"),
    "empty": ("skipped", "ok", "done"),
    "unsupported": ("skipped", "ok", "done"),
    "too-large": ("failed", "ok", "done"),
}


def after_error(visit: Visit, error: FetchError) -> Visit:
    """What we chose not to fetch says nothing of the link's health."""
    if isinstance(error, DisallowedError):
        return replace(visit, outcome="skipped", reason=error.reason, was_asked=False)
    if error.refused:
        return replace(visit, outcome="failed", reason=error.reason)
    return replace(visit, outcome="failed", reason=error.reason, verdict="unreachable", ending="failed")


def after_not_modified(visit: Visit, validators: Validators) -> Visit:
    visit = replace(visit, verdict="ok", validators=validators)
    return replace(visit, outcome="unchanged") if visit.link.kind == "page" else visit


def after_sent_home(visit: Visit, job: Job) -> Visit:
    """Many sites answer for a missing page with a redirect to their home page."""
    found = NoResource("not-found", "it redirects to the home page")
    return _without_resource(visit, found, is_check=bool(job.link_check))


def after_bad_status(visit: Visit, reply: Reply) -> Visit:
    visit = replace(visit, outcome="failed", reason=reply.status_line, has_moved=False)
    if reply.status in (404, 410):
        return replace(visit, verdict="gone" if reply.status == 410 else "missing")
    visit = replace(visit, verdict="unreachable", ending="failed")
    found = read_page(reply.page(visit.link.url)).found if reply.status in _MAY_BE_BOT_CHECK else None
    if isinstance(found, NoResource) and found.kind == "blocked":
        return replace(visit, outcome="blocked", reason=f"{reply.status_line}, {found.reason}")
    return replace(visit, outcome="blocked") if reply.status in _REFUSING else visit


def validators_of(reply: Reply) -> Validators:
    """Only what can go back in a header just as it came."""
    found = (reply.headers.get(name, "") for name in ("etag", "last-modified"))
    return Validators(*(text if text and text.isascii() and text.isprintable() else None for text in found))


def after_page(
    visit: Visit, reply: Reply, job: Job, settings: Settings, hosts: Sequence[str]
) -> tuple[Visit, Reading]:
    """`hosts` are those to which links are followed."""
    page = reply.page(visit.link.url)
    if visit.landed:
        page = replace(page, url=visit.landed)
    if reply.unread_type:
        reading = Reading(NoResource("unsupported", f"{reply.unread_type} is not catalogued"))
    else:
        reading = read_page(page, settings.for_source(page.url, job.name), settings.crawl.max_bytes, hosts)
    visit = replace(visit, verdict="ok", validators=validators_of(reply))
    if isinstance(reading.found, NoResource):
        return _without_resource(visit, reading.found, is_check=bool(job.link_check)), reading
    if reading.listing or reading.noindex:
        # Many pages may be sent to one login or search page; they have not all become it.
        visit = replace(visit, has_moved=False)
    if job.link_check:
        return replace(visit, outcome="unchanged"), reading
    if reading.noindex:
        return replace(visit, outcome="skipped", reason="it asks not to be indexed", is_noindex=True), reading
    if reading.listing and not settings.crawl.listings:
        reason = f"a {reading.listing} page (--listings catalogues these)"
        return replace(visit, outcome="skipped", reason=reason), reading
    return replace(visit, capture=capture_of(page, reading, job.name, job.topic)), reading


def _without_resource(visit: Visit, found: NoResource, *, is_check: bool) -> Visit:
    outcome, verdict, ending = _NO_RESOURCE[found.kind]
    if verdict == "ok" and is_check:
        return replace(visit, outcome="unchanged", has_moved=visit.has_moved and found.kind == "unsupported")
    return replace(
        visit,
        outcome="failed" if is_check and outcome == "skipped" else outcome,
        reason=found.reason,
        verdict=verdict,
        ending=ending,
        has_moved=False,
        # A 304 passes for good health, so a page in trouble is always read in full.
        validators=visit.validators if verdict == "ok" else Validators(),
    )
