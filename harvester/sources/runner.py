"""A run: starts each source as it falls due, and checks old links when there is nothing else to do."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from datetime import timedelta
from functools import partial
from pathlib import Path
from threading import Event

from harvester.children import Child, Parent
from harvester.config.settings import Settings
from harvester.report import Report
from harvester.sources.executor import Executor
from harvester.sources.local import LocalExecutor
from harvester.sources.runlog import RunLog
from harvester.sources.status import Status, statuses
from mappings.addresses import site_of
from mappings.errors import HarvesterError
from pipelines.catalogue.settling import settle
from pipelines.store import health, sources
from pipelines.store.connection import Store
from pipelines.store.runs import State

_PAUSE_SECONDS = 0.1
_LOOK_SECONDS = 1.0
_LINK_SECONDS = 3600
# Longer than a month, so that the pages of a monthly source are not asked for twice.
_LINK_AGE = timedelta(days=32)


@dataclass
class Plan:
    """The settings and the two switches may change while it is being followed."""

    store_path: Path
    settings: Settings
    say: Callable[[str], None]
    by_schedule: bool = True
    """If not, only requested sources are harvested."""
    watch: bool = False
    processes: int | None = None
    executor: Callable[[Store], Executor] | None = None
    """What harvests, if not this machine."""
    on_progress: Callable[[str], None] = lambda _: None
    stop: Event = field(default_factory=Event)


class Runner:
    """The caller holds the run lock."""

    def __init__(self, store: Store, plan: Plan) -> None:
        self._store = store
        self._plan = plan
        self._executor = plan.executor(store) if plan.executor else LocalExecutor(store.path, plan.processes)
        self._log = RunLog(store)
        self._harvested: dict[str, State] = {}
        self._links: Child | None = None
        self._next_links = 0.0
        self._next_look = 0.0

    def run(self) -> Counter[State]:
        """Returns how the sources ended."""
        with closing(self._executor):
            try:
                while not self._plan.stop.is_set() and self._has_work():
                    self._listen()
            finally:
                self._drop_link_check()
            if self._log.open:
                self._plan.say("Stopping. The next run goes on from here.")
            for name in self._log.open:
                self._executor.stop(name)
            while self._log.open:
                self._listen()
        return Counter(self._harvested.values())

    def _has_work(self) -> bool:
        began = time.monotonic()
        if began < self._next_look and (self._plan.watch or self._log.open or self._links):
            return True
        self._store.cataloguing = self._plan.settings.cataloguing or self._store.cataloguing
        listed = statuses(self._store)
        # With thousands of sources a look takes long, and must stay a small share of the time.
        self._next_look = began + max(_LOOK_SECONDS, 20 * (time.monotonic() - began))
        for name in self._log.unwanted(listed):
            self._executor.stop(name)
        if due := [status for status in listed if self._is_wanted(status)]:
            self._start(due)
        elif not self._log.open and not self._links and began >= self._next_links:
            self._check_links()
        return bool(self._plan.watch or due or self._log.open or self._links)

    def _is_wanted(self, status: Status) -> bool:
        name = status.source.name
        if name in self._log.open:
            return False
        if status.requested:
            return True
        # A single run must end, so it repeats a source only while it waits for another's first harvest.
        may_repeat = self._plan.watch or not self._log.open.keys() <= self._harvested.keys()
        return self._plan.by_schedule and status.is_due and (may_repeat or name not in self._harvested)

    def _start(self, due: list[Status]) -> None:
        self._drop_link_check()
        busy = {site_of(source.url) for source in self._log.open.values()}
        due.sort(key=lambda status: not status.requested)
        free = [status.source for status in due if site_of(status.source.url) not in busy]
        if started := self._executor.start(free, self._plan.settings):
            self._log.begin(started)
            self._next_links = 0
            for source in started:
                self._plan.say(f"{source.name}: harvesting {source.url}")

    def _check_links(self) -> None:
        plan = self._plan
        self._next_links = time.monotonic() + _LINK_SECONDS if plan.watch else float("inf")
        done = [name for name, state in self._harvested.items() if state != "stopped"]
        names = None if plan.by_schedule else done
        if any(health.unchecked(self._store, names, self._store.clock() - _LINK_AGE)):
            self._links = Child(partial(_check_links, plan.store_path, plan.settings, plan.processes, names))

    def _drop_link_check(self) -> None:
        """It may be asking the same hosts as a source, and loses nothing by going on later."""
        if self._links:
            self._links.kill()
            self._links = None

    def _listen(self) -> None:
        for name, report, ended in self._executor.poll(_PAUSE_SECONDS):
            (self._end if ended else self._log.note)(name, report)
        self._log.write_progress()
        if self._links:
            self._listen_to_links(self._links)
        elif self._log.open:
            pages = sum(report.counts.total() for report in self._log.reports.values())
            self._plan.on_progress(
                f"{len(self._harvested):,} ended, {len(self._log.open):,} under way with {pages:,} pages"
            )

    def _listen_to_links(self, links: Child) -> None:
        self._plan.on_progress("checking links")
        for report in links.receive():
            if report.counts.total():
                self._tell("links checked", report)
        if links.is_over:
            self._links = None
            if links.failure:
                message = f"links could not be checked: {links.failure}"
                if not self._plan.watch:
                    raise HarvesterError(message)
                self._plan.say(message)

    def _end(self, name: str, report: Report) -> None:
        site = site_of(self._log.open[name].url)
        self._harvested[name] = state = self._log.end(name, report)
        if state == "stopped":
            # Its records would else stay unsettled until its next run, which may never come.
            settle(self._store, {site})
        elif state == "interrupted" and not self._plan.stop.is_set():
            sources.set_requested(self._store, [name], True)
        self._tell(f"{name}: {state}", report)

    def _tell(self, heading: str, report: Report) -> None:
        summary, *details = report.lines()
        self._plan.say(f"{heading}, {summary}")
        for line in filter(None, [report.error, *details]):
            self._plan.say(f"  {line.removeprefix('  ')}")


def _check_links(
    path: Path, settings: Settings, processes: int | None, names: Sequence[str] | None, parent: Parent
) -> None:
    from harvester.crawl.links import check_links

    parent.send(check_links(path, settings, source_names=names, older_than=_LINK_AGE, processes=processes))
