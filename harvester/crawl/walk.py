"""One job under way: which address comes next, and what each reply makes of it."""

from collections import deque
from dataclasses import dataclass, replace
from urllib.parse import urljoin

from harvester.config.settings import Settings
from harvester.crawl import judging
from harvester.crawl.access import Access
from harvester.crawl.bounds import Bounds, origin_of
from harvester.crawl.following import Follower
from harvester.crawl.job import Job
from harvester.crawl.lists import entries_of
from harvester.crawl.pace import HostClosedError, Pace
from harvester.net.failures import FetchError
from harvester.net.reply import Reply, Trail
from harvester.report import Report
from mappings.addresses import clean_url, site_of, url_key
from pipelines.store import frontier
from pipelines.store.connection import Store
from pipelines.store.frontier import Crawl, Due
from pipelines.visit import Link, Validators, Visit

MOST_FAILURES_IN_A_ROW = 5

_READ_AHEAD = 100
_TRAP = "a trap: a calendar, or sorted, filtered or repeated views, that brought nothing new"


@dataclass(slots=True)
class Errand:
    """One address on its way through redirects."""

    due: Due
    trail: Trail
    validators: Validators

    @property
    def headers(self) -> dict[str, str]:
        conditions = zip(("If-None-Match", "If-Modified-Since"), self.validators, strict=True)
        return self.trail.headers | {name: value for name, value in conditions if value}


class Walk:
    def __init__(
        self, job: Job, settings: Settings, store: Store, crawl: Crawl, paces: dict[str, Pace]
    ) -> None:
        self.job = job
        self.report = Report()
        self.access = Access(job, settings, paces)
        self.under_way = 0
        self.is_stopped = False
        self._settings = settings
        self._store = store
        self._crawl = crawl
        # A limit that has been lowered since a crash would otherwise leave nothing to do.
        self._spent = crawl.spent if crawl.spent <= (job.scope.max_pages or 0) else 0
        self._bounds = Bounds(job)
        starts = [url for url in frontier.start_urls(store, self._crawl.n) if self._bounds.take_in(url)]
        self._start_origins = set(map(origin_of, starts))
        self._follower = Follower(job, self._bounds, self.report)
        self._queue: deque[Due] = deque()
        self._unsaved: set[str] = set()
        self._is_drained = False
        self._failures = 0
        self._has_hinted = False

    @property
    def has_unsaved(self) -> bool:
        return bool(self._unsaved)

    def next(self) -> Errand | Visit | None:
        """An address to ask for, or the visit of one that is passed over; None if there is none just now."""
        most = self.job.scope.max_pages
        is_full = self.under_way > self._settings.crawl.concurrency
        if self.is_stopped or is_full or (most is not None and self._spent + self.under_way >= most):
            return None
        if (due := self._take()) is None:
            return None
        self.under_way += 1
        self._unsaved.add(due.link.url)
        if due.last_state is None and self._follower.is_trap(due.link):
            return Visit(self.job.key, due.link, "skipped", _TRAP, ending="passing", was_asked=False)
        return Errand(due, Trail(due.link.url), due.validators)

    def received(self, visit: Visit) -> None:
        self.under_way -= 1
        self._spent += visit.counts_as_page
        self._unsaved.add(visit.url)
        if visit.landed:
            self._queue = deque(due for due in self._queue if due.link.url != visit.landed)

    def dropped(self, errand: Errand) -> None:
        self.under_way -= 1
        self._unsaved.discard(errand.due.link.url)

    def saved(self, visit: Visit) -> None:
        self._unsaved -= {visit.link.url, visit.url}
        self._is_drained = False

    def stop(self, error: str | None = None) -> None:
        """What is under way is dropped, and stays due."""
        self.is_stopped = True
        self.report.error = self.report.error or error
        self.access.cancel()

    def on_reply(self, errand: Errand, reply: Reply) -> Errand | Visit:
        if reply.is_redirect:
            return self._on_redirect(errand, reply)
        visit = self._visit(errand)
        if reply.status == 304 and any(errand.validators):
            visit = judging.after_not_modified(visit, errand.validators)
        elif not reply.is_success:
            visit = judging.after_bad_status(visit, reply)
        else:
            visit = self._on_list(visit, reply) or self._on_page(visit, reply)
        self._watch_host(errand, reply.status_line if reply.status in (429, 502, 503, 504) else None)
        return self._with_side_ways(visit)

    def on_error(self, errand: Errand, error: FetchError) -> Visit | None:
        if self.is_stopped:
            return None
        is_closed = isinstance(error, HostClosedError)
        if is_closed and not self.job.link_check and origin_of(error.url) in self._start_origins:
            self.stop(f"{origin_of(error.url)}: {error.reason}")
            return None
        visit = judging.after_error(Visit(self.job.key, errand.due.link), error)
        if visit.verdict:
            self._watch_host(errand, error.reason)
        return visit

    def _take(self) -> Due | None:
        if not self._queue and not self._is_drained:
            found = frontier.due(self._store, self._crawl.n, _READ_AHEAD + len(self._unsaved))
            self._queue.extend(due for due in found if due.link.url not in self._unsaved)
            self._is_drained = not self._queue
        return self._queue.popleft() if self._queue else None

    def _visit(self, errand: Errand) -> Visit:
        link, url = errand.due.link, clean_url(errand.trail.url)
        if url == link.url or not errand.trail.hops:
            return Visit(self.job.key, link)
        return Visit(self.job.key, link, landed=url, has_moved=errand.trail.is_permanent)

    def _on_redirect(self, errand: Errand, reply: Reply) -> Errand | Visit:
        errand.trail.follow(reply)
        source = errand.due.link
        target = source._replace(url=clean_url(errand.trail.url))
        visit = Visit(self.job.key, source, "skipped")
        if source.via != "start" and url_key(target.url) == site_of(source.url) != url_key(source.url):
            return self._with_side_ways(judging.after_sent_home(visit, self.job))
        errand.validators = Validators()
        if self.job.link_check:
            return errand
        if source.via == "start" and self._bounds.take_in(target.url):
            self._start_origins.add(origin_of(target.url))
        if not self._bounds.is_on_site(target.url):
            if source.via != "start":
                return replace(visit, reason="it redirects to another site")
            advice = "crawl that address if it is the one you want"
            return replace(visit, reason=f"it redirects to another site, {target.url}; {advice}")
        if not self._bounds.wants(target):
            return replace(visit, reason="it redirects to an address outside the scope")
        if known := frontier.known(self._store, self._crawl.n, target.url):
            # An address that once gave a page is followed to the end, since its record may have to move.
            if target.url != source.url and errand.due.last_state in (None, "passing"):
                return replace(visit, outcome=None, ending="passing", was_asked=False, links=(target,))
            errand.validators = Validators() if errand.trail.is_permanent else known.validators
        return errand

    def _on_list(self, visit: Visit, reply: Reply) -> Visit | None:
        if self.job.link_check:
            return None
        page, is_expected = reply.page(visit.link.url), visit.link.kind == "list"
        try:
            entries = entries_of(page, self._settings.crawl.max_bytes, is_expected=is_expected)
        except ValueError as error:
            return replace(visit, outcome="failed", reason=str(error))
        if entries is None:
            return None
        visit = replace(visit, link=visit.link._replace(kind="list"), verdict="ok")
        links = tuple(self._follower.from_list(visit, entries))
        return replace(visit, links=links, validators=judging.validators_of(reply))

    def _on_page(self, visit: Visit, reply: Reply) -> Visit:
        visit = replace(visit, link=visit.link._replace(kind="page"))
        hosts = () if self.job.link_check else self._bounds.hosts
        visit, reading = judging.after_page(visit, reply, self.job, self._settings, hosts)
        if self.job.link_check:
            return visit
        if reading.oai_endpoint and not self._has_hinted:
            self._has_hinted = True
            self.report.note(
                f"{site_of(visit.url)} seems to offer OAI-PMH, which is quicker and often fuller; "
                f"try: harvester oai {reading.oai_endpoint}"
            )
        return replace(visit, links=tuple(self._follower.from_page(visit, reading)))

    def _with_side_ways(self, visit: Visit) -> Visit:
        """Adds the sitemaps of robots.txt; in a link check, the home page that shows if the site is up."""
        if self.job.link_check:
            home = Link(urljoin(visit.link.url, "/"), 1, "start")
            return replace(visit, links=(home,)) if visit.verdict == "missing" else visit
        if visit.link.via != "start" or not (robots := self.access.robots.get(origin_of(visit.url))):
            return visit
        sitemaps = self._follower.from_robots(visit, robots.rules.sitemaps)
        return replace(visit, links=(*visit.links, *sitemaps))

    def _watch_host(self, errand: Errand, trouble: str | None) -> None:
        """Gives up on a host that has stopped answering. Pages that failed before prove nothing."""
        if trouble is None:
            self._failures = 0
        elif errand.due.last_state != "failed" and errand.trail.hops == 0:
            self._failures += 1
        if trouble and self._failures == MOST_FAILURES_IN_A_ROW:
            origin = origin_of(errand.trail.url)
            reason = f"given up after {MOST_FAILURES_IN_A_ROW} failures in a row: {trouble}"
            if self.job.link_check:
                self.access.bar(origin, reason)
            else:
                self.stop(f"{origin}: {reason}")
