"""A run: starts each source as it falls due, and does the upkeep when there is nothing else to do."""

import time
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from threading import Event

from harvester.children import Child
from harvester.config.settings import Settings
from harvester.report import Report
from harvester.sources import upkeep
from harvester.sources.executor import Executor
from harvester.sources.local import LocalExecutor
from harvester.sources.runlog import RunLog
from harvester.sources.status import Status, statuses
from mappings.addresses import site_of
from mappings.errors import HarvesterError
from pipelines.catalogue.settling import settle
from pipelines.store import sources
from pipelines.store.connection import Store
from pipelines.store.runs import State

_PAUSE_SECONDS = 0.1
_LOOK_SECONDS = 1.0
_UPKEEP_SECONDS = 3600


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
        self._upkeep: Child | None = None
        self._next_upkeep = 0.0
        self._next_look = 0.0

    def run(self) -> Counter[State]:
        """Returns how the sources ended."""
        with closing(self._executor):
            try:
                while not self._plan.stop.is_set() and self._has_work():
                    self._listen()
            finally:
                self._drop_upkeep()
            if self._log.open:
                self._plan.say("Stopping. The next run goes on from here.")
            for name in self._log.open:
                self._executor.stop(name)
            while self._log.open:
                self._listen()
        return Counter(self._harvested.values())

    def _has_work(self) -> bool:
        began = time.monotonic()
        if began < self._next_look and (self._plan.watch or self._log.open or self._upkeep):
            return True
        self._store.cataloguing = self._plan.settings.cataloguing or self._store.cataloguing
        listed = statuses(self._store)
        # With thousands of sources a look takes long, and must stay a small share of the time.
        self._next_look = began + max(_LOOK_SECONDS, 20 * (time.monotonic() - began))
        for name in self._log.unwanted(listed):
            self._executor.stop(name)
        if due := [status for status in listed if self._is_wanted(status)]:
            self._start(due)
        elif not self._log.open and not self._upkeep and began >= self._next_upkeep:
            self._start_upkeep()
        return bool(self._plan.watch or due or self._log.open or self._upkeep)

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
        self._drop_upkeep()
        busy = {site_of(source.url) for source in self._log.open.values()}
        due.sort(key=lambda status: not status.requested)
        free = [status.source for status in due if site_of(status.source.url) not in busy]
        if started := self._executor.start(free, self._plan.settings):
            self._log.begin(started)
            self._next_upkeep = 0
            for source in started:
                self._plan.say(f"{source.name}: harvesting {source.url}")

    def _start_upkeep(self) -> None:
        plan = self._plan
        self._next_upkeep = time.monotonic() + _UPKEEP_SECONDS if plan.watch else float("inf")
        done = [name for name, state in self._harvested.items() if state != "stopped"]
        names = None if plan.by_schedule else done
        if upkeep.is_needed(self._store, plan.settings, names):
            self._upkeep = Child(partial(upkeep.work, plan.store_path, plan.settings, plan.processes, names))

    def _drop_upkeep(self) -> None:
        """It may be asking the same hosts as a source, and loses nothing by going on later."""
        if self._upkeep:
            self._upkeep.kill()
            self._upkeep = None

    def _listen(self) -> None:
        for name, report, ended in self._executor.poll(_PAUSE_SECONDS):
            (self._end if ended else self._log.note)(name, report)
        self._log.write_progress()
        if self._upkeep:
            self._listen_to_upkeep(self._upkeep)
        elif self._log.open:
            pages = sum(report.counts.total() for report in self._log.reports.values())
            self._plan.on_progress(
                f"{len(self._harvested):,} ended, {len(self._log.open):,} under way with {pages:,} pages"
            )

    def _listen_to_upkeep(self, child: Child) -> None:
        for message in child.receive():
            if not isinstance(message, Report):
                self._plan.on_progress(message)
            elif message.counts.total():
                self._tell("links checked", message)
        if child.is_over:
            self._upkeep = None
            if child.failure and not self._plan.watch:
                raise HarvesterError(child.failure)
            if child.failure:
                self._plan.say(child.failure)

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
