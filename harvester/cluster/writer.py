"""The store's one writer: offers sources to the workers, and stores what they send."""

import time
import uuid
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from harvester.cluster import calls, leases
from harvester.cluster.broker import Broker, Ticket
from harvester.cluster.calls import Call
from harvester.cluster.desks import Desk, desk_for
from harvester.cluster.errand import RELEASE
from harvester.config.settings import Settings
from harvester.report import Report
from harvester.sources.crew import News
from mappings.addresses import site_of
from pipelines.store.connection import Store
from pipelines.store.sources import Source

LEASE_SECONDS = 15.0

_SHARED_SETTINGS = ("agency", "crawl", "source")
_SECONDS_BETWEEN_REVIEWS = 1
_SECONDS_WITHOUT_WORKERS = 15


@dataclass
class _Assignment:
    source: Source
    desk: Desk
    report: Report = field(default_factory=Report)
    ticket: Ticket | None = None
    """None while it waits to be offered."""
    applied: int = 0
    """The number of the last call that was stored under this ticket."""
    missing_since: float | None = None

    @property
    def host(self) -> str:
        return site_of(self.source.url)


class ClusterCrew:
    """Keeps no state that outlives it but the store: a new writer dismisses the workers of the last one."""

    def __init__(
        self,
        broker: Broker,
        settings: Settings,
        say: Callable[[str], None],
        store: Store,
        lease_seconds: float = LEASE_SECONDS,
    ) -> None:
        self._broker = broker
        self._settings = settings
        self._say = say
        self._store = store
        self._lease_seconds = lease_seconds
        self._assignments: dict[str, _Assignment] = {}
        self._news: list[News] = []
        self._next_review = 0.0
        self._last_attended = time.monotonic()
        self._name = store.fact("cluster_writer") or uuid.uuid4().hex
        store.set_fact("cluster_writer", self._name)
        store.remember_cataloguing()

    def start(self, due: Sequence[Source]) -> list[Source]:
        one_a_host = list({site_of(source.url): source for source in reversed(due)}.values())[::-1]
        for source in one_a_host:
            self._assignments[source.name] = _Assignment(
                source, desk_for(self._store, self._settings, source)
            )
        return one_a_host

    def news(self, wait: float) -> list[News]:
        with self._broker.outage_tolerated():
            if call := calls.next_call(self._broker.redis, self._name, wait):
                calls.answer(self._broker.redis, call, self._reply_to(call))
            if time.monotonic() >= self._next_review:
                self._review()
                self._next_review = time.monotonic() + _SECONDS_BETWEEN_REVIEWS
        if self._broker.is_down:
            time.sleep(wait)
        news, self._news = self._news, []
        return news

    def stop(self, name: str) -> None:
        if assignment := self._assignments.get(name):
            self._recall(assignment)
            self._end(assignment, Report(interrupted=True))

    def close(self) -> None:
        for assignment in self._assignments.values():
            self._recall(assignment)

    def _reply_to(self, call: Call) -> dict[str, Any] | None:
        assignment = next(
            (one for one in self._assignments.values() if one.ticket and one.ticket.token == call.token), None
        )
        if assignment is None:
            return None
        try:
            return self._serve(assignment, call)
        except (LookupError, TypeError, ValueError) as error:
            self._end(assignment, Report(error=f"a worker sent what cannot be stored ({error!r})"))
            return None

    def _serve(self, assignment: _Assignment, call: Call) -> dict[str, Any] | None:
        if call.verb == "begin":
            return self._brief(assignment, call.body)
        if call.verb == "end":
            report = Report.from_json(call.body)
            if report.interrupted:
                self._hand_on(assignment, "its worker was stopped")
            else:
                self._end(assignment, report)
        elif call.number > assignment.applied:
            with self._store.transaction():
                report = assignment.desk.apply(call.body)
            assignment.applied = call.number
            assignment.report.absorb(report)
            self._news.append(News(assignment.source.name, assignment.report))
        return {}

    def _brief(self, assignment: _Assignment, release: str) -> dict[str, Any] | None:
        if release != RELEASE:
            error = f"a worker runs release {release} and the writer {RELEASE}; install the same on both"
            self._end(assignment, Report(error=error))
            return None
        settings = {name: part for name, part in asdict(self._settings).items() if name in _SHARED_SETTINGS}
        source = assignment.source
        return {"kind": source.kind, "url": source.url, "settings": settings, **assignment.desk.hand_out()}

    def _review(self) -> None:
        """Offers what waits, and takes back what is neither in the queue nor with a living worker."""
        now = time.monotonic()
        offered = self._broker.offered()
        holders = leases.holders(self._broker.redis, [one.host for one in self._assignments.values()])
        current = {one.ticket.token for one in self._assignments.values() if one.ticket}
        for token in offered - current:
            if token.startswith(self._name):
                self._broker.withdraw(token)
        for assignment in self._assignments.values():
            if assignment.ticket is None:
                if assignment.host not in holders:
                    self._offer(assignment)
            elif assignment.ticket.token in offered or assignment.ticket.token == holders.get(
                assignment.host
            ):
                assignment.missing_since = None
            elif assignment.missing_since is None:
                assignment.missing_since = now
            elif now - assignment.missing_since > self._lease_seconds * leases.GRACE:
                self._hand_on(assignment, "its worker is lost")
        self._notice_idleness(now, is_attended=bool(holders) or not self._assignments)

    def _notice_idleness(self, now: float, is_attended: bool) -> None:
        if is_attended:
            self._last_attended = now
        elif now - self._last_attended > _SECONDS_WITHOUT_WORKERS:
            self._say("No worker takes the sources. Start one with: harvester worker --redis URL")
            self._last_attended = float("inf")

    def _offer(self, assignment: _Assignment) -> None:
        token = f"{self._name}-{uuid.uuid4().hex}"
        assignment.ticket = Ticket(token, self._name, assignment.host, self._lease_seconds)
        assignment.applied, assignment.missing_since = 0, None
        self._broker.offer(assignment.ticket, assignment.source.name)

    def _hand_on(self, assignment: _Assignment, cause: str) -> None:
        assignment.ticket = None
        self._say(f"{assignment.source.name}: {cause}; the next one goes on from here")

    def _recall(self, assignment: _Assignment) -> None:
        # Without Redis, workers stop by themselves.
        if assignment.ticket and not self._broker.is_down:
            with self._broker.outage_tolerated():
                self._broker.withdraw(assignment.ticket.token)
                leases.revoke(self._broker.redis, assignment.ticket)

    def _end(self, assignment: _Assignment, last: Report) -> None:
        del self._assignments[assignment.source.name]
        assignment.report.absorb(last)
        assignment.desk.finish(assignment.report)
        self._news.append(News(assignment.source.name, assignment.report, ended=True))
