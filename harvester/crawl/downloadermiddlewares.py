"""Traps, redirects and politeness. A request that belongs to no job passes untouched."""

from collections.abc import Mapping
from typing import Any

from scrapy import Request
from scrapy.http import Response

from harvester.crawl import judging
from harvester.crawl.bounds import origin_of
from harvester.crawl.handler import reply_of
from harvester.crawl.judging import NotFetched
from harvester.crawl.pace import Pace
from harvester.crawl.slot import HostClosedError, JobSlot
from harvester.net.failures import FetchError
from harvester.net.reply import Redirects
from mappings.addresses import clean_url, site_of, url_key
from pipelines.fetch import Validators
from pipelines.store import frontier

MOST_FAILURES_IN_A_ROW = 5

_TRAP = "a trap: a calendar, or sorted, filtered or repeated views, that brought nothing new"


class ExhaustedTrapMiddleware:
    """A family of addresses may turn out to be a trap while many of them are in the frontier."""

    def process_request(self, request: Request) -> None:
        due = request.meta.get("due")
        is_new = due and due.last_state is None and due.link.via in ("page", "frame")
        if is_new and request.meta["job_slot"].families.is_exhausted(request.url):
            raise NotFetched(reason=_TRAP, ending="passing", was_asked=False)


class HostFailureMiddleware:
    """Gives up on a host that has stopped answering. Pages that failed before prove nothing."""

    def process_request(self, request: Request) -> None:
        slot = request.meta.get("job_slot")
        if slot and slot.barred and (reason := slot.barred.get(origin_of(request.url))):
            raise HostClosedError(request.url, reason)

    def process_response(self, request: Request, response: Response) -> Response:
        if response.status in (429, 502, 503, 504):
            self._count(request, reply_of(request, response).status_line)
        elif "due" in request.meta:
            request.meta["job_slot"].failures_in_a_row = 0
        return response

    def process_exception(self, request: Request, exception: Exception) -> None:
        slot, origin = request.meta.get("job_slot"), origin_of(request.url)
        if not isinstance(exception, FetchError) or "due" not in request.meta or not slot or slot.is_stopped:
            return
        if isinstance(exception, HostClosedError) and origin in slot.bounds.start_origins:
            self._give_up(slot, origin, exception.reason)
        elif not exception.refused:
            self._count(request, exception.reason)

    def _count(self, request: Request, trouble: str) -> None:
        if (
            (due := request.meta.get("due"))
            and due.last_state != "failed"
            and "redirects" not in request.meta
        ):
            slot: JobSlot = request.meta["job_slot"]
            slot.failures_in_a_row += 1
            if slot.failures_in_a_row == MOST_FAILURES_IN_A_ROW:
                reason = f"given up after {MOST_FAILURES_IN_A_ROW} failures in a row: {trouble}"
                self._give_up(slot, origin_of(request.url), reason)

    def _give_up(self, slot: JobSlot, origin: str, reason: str) -> None:
        if slot.job.link_check:
            slot.barred[origin] = reason
        else:
            slot.stop(f"{origin}: {reason}")


class RedirectMiddleware:
    """The stock one would leave the scope, and fetch again what the frontier knows."""

    def process_response(self, request: Request, response: Response) -> Request | Response:
        if "due" not in request.meta or not 300 < response.status < 400:
            return response
        if not (reply := reply_of(request, response)).is_redirect:
            return response
        redirects = request.meta.get("redirects") or Redirects(request.url)
        redirects.follow(reply)
        validators = self._admit(request.meta, redirects)
        meta = {key: value for key, value in request.meta.items() if key not in ("retry_times", "reply")}
        meta |= {"redirects": redirects, "validators": validators}
        return request.replace(url=redirects.url, headers=redirects.headers | validators.headers, meta=meta)

    def _admit(self, meta: Mapping[str, Any], redirects: Redirects) -> Validators:
        slot, source = meta["job_slot"], meta["due"].link
        target = source._replace(url=clean_url(redirects.url))
        if source.via != "start" and url_key(target.url) == site_of(source.url) != url_key(source.url):
            raise judging.sent_home(slot.job)
        if slot.job.link_check:
            return Validators()
        if source.via == "start":
            slot.bounds.take_in(target.url)
        if not slot.bounds.is_on_site(target.url) and site_of(target.url) != site_of(source.url):
            if source.via != "start":
                raise NotFetched(reason="it redirects to another site")
            advice = "crawl that address if it is the one you want"
            raise NotFetched(reason=f"it redirects to another site, {target.url}; {advice}")
        if not slot.bounds.wants(target):
            raise NotFetched(reason="it redirects to an address outside the scope")
        known = frontier.known(slot.storage.store, slot.crawl.n, target.url)
        # An address that once gave a page is followed to the end, since its record may have to move.
        if known and target.url != source.url and meta["due"].last_state in (None, "passing"):
            raise NotFetched(outcome=None, ending="passing", was_asked=False, links=(target,))
        return known.validators if known and not redirects.is_permanent else Validators()


class PolitenessMiddleware:
    """Keeps each host's pace. Scrapy's own delay knows neither Crawl-delay nor Retry-After."""

    def __init__(self) -> None:
        self._paces: dict[str, Pace] = {}

    async def process_request(self, request: Request) -> None:
        if slot := request.meta.get("job_slot"):
            site = site_of(request.url)
            pace = self._paces.get(site) or self._paces.setdefault(
                site, Pace(slot.settings.crawl.concurrency)
            )
            pace.crawl_delay = max(pace.crawl_delay, request.meta.get("crawl_delay", 0))
            with slot.until_stopped(request.url):
                await pace.begin_turn(request.url, slot.delay)
            request.meta["pace"] = pace

    def process_response(self, request: Request, response: Response) -> Response:
        if pace := request.meta.pop("pace", None):
            if response.status in (429, 503):
                pace.slow_down(request.meta["job_slot"].delay, reply_of(request, response).retry_after)
                request.meta["max_retry_times"] = 2
            else:
                pace.speed_up()
            pace.end_turn()
        return response

    def process_exception(self, request: Request, exception: Exception) -> None:
        if pace := request.meta.pop("pace", None):
            pace.end_turn()
