"""What a reply means for the catalogue and for the health of its link."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal
from zlib import crc32

from scrapy.exceptions import IgnoreRequest

from harvester.capturing import capture_of, digest_of
from harvester.config.settings import Settings
from harvester.crawl.job import Job
from harvester.extractors.documents.linked import unread_document, with_link_text
from harvester.extractors.links import robot_rules
from harvester.extractors.listings import is_mere_frame
from harvester.extractors.overrides import constants
from harvester.extractors.page import NoResource, Page, Reading
from harvester.extractors.reading import read_page
from harvester.net.failures import FetchError
from harvester.net.reply import Reply
from mappings.addresses import clean_url
from pipelines.fetch import Ending, Fetch, Validators, Verdict

LEFT_OUT = "a middleware or pipeline left it out"

_READ_HEADERS = ("content-type", "content-language", "content-disposition", "x-robots-tag")
_REFUSING = (401, 403, 429)
_MAY_BE_BOT_CHECK = (*_REFUSING, 503)
_NO_RESOURCE: dict[str, tuple[Literal["skipped", "blocked", "failed"], Verdict, Ending]] = {
    "not-found": ("skipped", "missing", "done"),
    "error": ("skipped", "unreachable", "failed"),
    "blocked": ("blocked", "unreachable", "failed"),
    "empty": ("skipped", "ok", "done"),
    "shell": ("skipped", "ok", "done"),
    "unsupported": ("skipped", "ok", "done"),
    "too-large": ("failed", "ok", "done"),
}


class NotFetched(IgnoreRequest):
    """Ends a request with these fields of its `Fetch`."""

    def __init__(self, **fields: Any) -> None:
        self.fields = {"outcome": "skipped", **fields}


def fetch_of(meta: Mapping[str, Any]) -> Fetch:
    fetch = Fetch(meta["job_slot"].job.key, meta["due"].link)
    if (redirects := meta.get("redirects")) and (url := clean_url(redirects.url)) != fetch.link.url:
        return replace(fetch, landed=url, has_moved=redirects.is_permanent)
    return fetch


def after_error(fetch: Fetch, error: Exception) -> Fetch:
    """What we chose not to fetch says nothing of the link's health."""
    if isinstance(error, NotFetched):
        return replace(fetch, **error.fields)
    if not isinstance(error, FetchError):
        return fetch.failing(error)
    if error.refused:
        return replace(fetch, outcome="failed", reason=error.reason)
    return replace(fetch, outcome="failed", reason=error.reason, verdict="unreachable", ending="failed")


def after_not_modified(fetch: Fetch, reply: Reply, validators: Validators) -> Fetch:
    fetch = replace(fetch, verdict="ok", validators=validators)
    if fetch.link.kind != "page":
        return fetch
    return (
        _as_noindex(fetch) if "noindex" in robot_rules(reply.headers) else replace(fetch, outcome="unchanged")
    )


def sent_home(job: Job) -> NotFetched:
    """Many sites answer for a missing page with a redirect to their home page."""
    outcome = "failed" if job.link_check else "skipped"
    return NotFetched(outcome=outcome, reason="it redirects to the home page", verdict="missing")


def after_bad_status(fetch: Fetch, reply: Reply) -> Fetch:
    fetch = replace(fetch, outcome="failed", reason=reply.status_line, has_moved=False)
    if reply.status in (404, 410):
        return replace(fetch, verdict="gone" if reply.status == 410 else "missing")
    fetch = replace(fetch, verdict="unreachable", ending="failed")
    found = read_page(reply.page(fetch.link.url)).found if reply.status in _MAY_BE_BOT_CHECK else None
    if isinstance(found, NoResource) and found.kind == "blocked":
        return replace(fetch, outcome="blocked", reason=f"{reply.status_line}, {found.reason}")
    return replace(fetch, outcome="blocked") if reply.status in _REFUSING else fetch


def validators_of(reply: Reply) -> Validators:
    """Only what can go back in a header just as it came. The digest takes in the headers that are read."""
    found = (reply.headers.get(name, "") for name in ("etag", "last-modified"))
    etag, modified = (text if text and text.isascii() and text.isprintable() else None for text in found)
    headers = repr([reply.headers.get(name) for name in _READ_HEADERS]).encode()
    digest = digest_of(reply.body)
    return Validators(etag, modified, digest and f"{digest} {crc32(headers):x}")


def read(fetch: Fetch, reply: Reply, job: Job, settings: Settings, hosts: Sequence[str]) -> Reading:
    """`hosts` are those to which links are followed."""
    page, special = _page(fetch, reply), settings.for_source(fetch.url, job.name)
    if not reply.unread_type:
        reading = read_page(page, special, settings.crawl.max_bytes, hosts)
    elif unread := unread_document(page, "is over the size limit"):
        reading = Reading(unread.with_statements((*constants(special), *unread.statements)), is_document=True)
    else:
        return Reading(NoResource("unsupported", f"{reply.unread_type} is not catalogued"))
    if reading.is_document and reading.resource:
        return replace(reading, found=with_link_text(reading.resource, fetch.link.text))
    if fetch.link.via == "frame" and reading.resource and is_mere_frame(reading.resource, fetch.link.text):
        return replace(reading, listing="frame")
    return reading


def after_page(fetch: Fetch, reply: Reply, reading: Reading, job: Job, settings: Settings) -> Fetch:
    fetch = replace(fetch, verdict="ok")
    if isinstance(reading.found, NoResource):
        return _without_resource(fetch, reading.found, is_check=bool(job.link_check))
    if reading.listing or reading.noindex:
        # Many pages may be sent to one login or search page; they have not all become it.
        fetch = replace(fetch, has_moved=False)
    if job.link_check:
        return replace(fetch, outcome="unchanged")
    if reading.noindex:
        return _as_noindex(fetch)
    if reading.listing and not (settings.crawl.listings or job.scope.as_one):
        article = "an" if reading.listing[0] in "aeiou" else "a"
        reason = f"{article} {reading.listing} page (--listings catalogues these)"
        return replace(fetch, outcome="skipped", reason=reason)
    digest = (fetch.validators.digest or "").partition(" ")[0]
    return replace(fetch, capture=capture_of(_page(fetch, reply), reading, job.name, job.topic, digest))


def _page(fetch: Fetch, reply: Reply) -> Page:
    return Page(fetch.landed or reply.url, reply.body, fetch.link.url, reply.headers)


def _as_noindex(fetch: Fetch) -> Fetch:
    return replace(fetch, is_noindex=True).without_capture("skipped", "it asks not to be indexed")


def _without_resource(fetch: Fetch, found: NoResource, *, is_check: bool) -> Fetch:
    outcome, verdict, ending = _NO_RESOURCE[found.kind]
    if verdict == "ok" and is_check:
        return replace(fetch, outcome="unchanged", has_moved=fetch.has_moved and found.kind == "unsupported")
    return replace(
        fetch,
        outcome="failed" if is_check and outcome == "skipped" else outcome,
        reason=found.reason,
        verdict=verdict,
        ending=ending,
        has_moved=False,
        # A 304 passes for good health, so a page in trouble is always read in full.
        validators=fetch.validators if verdict == "ok" else Validators(),
    )
