"""A run: starts each source as it falls due, and checks old links when there is nothing else to do."""

import time
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from threading import Event

from harvester.config.settings import Settings
from harvester.report import Report
from harvester.sources import tasks
from harvester.sources.child import Child
from harvester.sources.crew import Crew, News
from harvester.sources.local import LocalCrew
from harvester.sources.logbook import Logbook, state_of
from harvester.sources.status import Standing, standings
from mappings.addresses import site_of
from mappings.errors import HarvesterError
from pipelines.store import health, sources
from pipelines.store.connection import Store
from pipelines.store.runs import State

_PAUSE_SECONDS = 0.1
_LOOK_SECONDS = 1.0
_LINK_SECONDS = 3600


@dataclass(frozen=True)
class Plan:
    store_path: Path
    settings: Settings
    say: Callable[[str], None]
    by_schedule: bool = True
    """If not, only requested sources are harvested."""
    watch: bool = False
    processes: int | None = None
    crew: Callable[[Store], Crew] | None = None
    """Who harvests, if not this machine."""
    on_progress: Callable[[str], None] = lambda _: None
    stop: Event = field(default_factory=Event)


class Runner:
    """The caller holds the run lock."""

    def __init__(self, store: Store, plan: Plan) -> None:
        self._store = store
        self._plan = plan
        self._crew = plan.crew(store) if plan.crew else LocalCrew(store.path, plan.settings, plan.processes)
        self._logbook = Logbook(store)
        self._harvested: dict[str, State] = {}
        self._links: Child | None = None
        self._next_links = 0.0
        self._next_look = 0.0

    def run(self) -> Counter[State]:
        """Returns how the sources ended."""
        with closing(self._crew):
            try:
                while not self._plan.stop.is_set() and self._has_work():
                    self._listen()
                self._wind_down()
            finally:
                if self._links:
                    self._links.kill()
        return Counter(self._harvested.values())

    def _has_work(self) -> bool:
        began = time.monotonic()
        if began < self._next_look and (self._plan.watch or self._logbook.open or self._links):
            return True
        listed = standings(self._store)
        # With thousands of sources a look takes long, and must stay a small share of the time.
        self._next_look = began + max(_LOOK_SECONDS, 20 * (time.monotonic() - began))
        for name in self._logbook.outdated([standing.source for standing in listed]):
            self._crew.stop(name)
        due = [standing for standing in listed if self._is_wanted(standing)]
        if due:
            self._start(due)
        elif not self._logbook.open and not self._links and began >= self._next_links:
            self._check_links()
        return bool(self._plan.watch or due or self._logbook.open or self._links)

    def _is_wanted(self, standing: Standing) -> bool:
        name = standing.source.name
        if name in self._logbook.open:
            return False
        if standing.requested:
            return True
        # A single run must end, so it repeats a source only while it waits for another's first harvest.
        may_repeat = self._plan.watch or not self._logbook.open.keys() <= self._harvested.keys()
        return self._plan.by_schedule and standing.is_due and (may_repeat or name not in self._harvested)

    def _start(self, due: list[Standing]) -> None:
        if self._links:
            # It may be asking the same hosts, and loses nothing by going on later.
            self._links.stop()
            return
        busy = self._logbook.busy_hosts()
        due.sort(key=lambda standing: not standing.requested)
        if started := self._crew.start([one.source for one in due if site_of(one.source.url) not in busy]):
            self._logbook.begin(started)
            self._next_links = 0
            for source in started:
                self._plan.say(f"{source.name}: harvesting {source.url}")

    def _check_links(self) -> None:
        plan = self._plan
        self._next_links = time.monotonic() + _LINK_SECONDS if plan.watch else float("inf")
        names = None if plan.by_schedule else list(self._harvested)
        if any(health.unchecked(self._store, names, self._store.clock() - tasks.LINK_AGE)):
            work = partial(tasks.check_stale_links, plan.store_path, plan.settings, plan.processes, names)
            self._links = Child(work)

    def _listen(self) -> None:
        for news in self._crew.news(_PAUSE_SECONDS):
            if news.ended:
                self._end(news)
            else:
                self._logbook.note(news)
        self._logbook.write_progress()
        if self._links:
            self._listen_to_links(self._links)
        elif self._logbook.open:
            pages = sum(entry.report.counts.total() for entry in self._logbook.open.values())
            self._plan.on_progress(
                f"{len(self._harvested):,} ended, {len(self._logbook.open):,} under way with {pages:,} pages"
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

    def _end(self, news: News) -> None:
        self._logbook.end(news.name, news.report)
        self._harvested[news.name] = state = state_of(news.report)
        if state == "interrupted" and not self._plan.stop.is_set():
            sources.set_requested(self._store, [news.name], True)
        self._tell(f"{news.name}: {state}", news.report)

    def _tell(self, heading: str, report: Report) -> None:
        summary, *details = report.lines()
        self._plan.say(f"{heading}, {summary}")
        for line in filter(None, [report.error, *details]):
            self._plan.say(f"  {line.removeprefix('  ')}")

    def _wind_down(self) -> None:
        if self._logbook.open:
            self._plan.say("Stopping. The next run goes on from here.")
        for name in self._logbook.open:
            self._crew.stop(name)
        if self._links:
            self._links.stop()
        while self._logbook.open or self._links:
            self._listen()
