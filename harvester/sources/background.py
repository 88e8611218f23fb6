"""Runs under the lock: once, for as long as the process is up, or beside the web server."""

import sqlite3
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Self

from harvester.children import cause_of
from harvester.config.settings import Settings
from harvester.sources.lock import locked
from harvester.sources.runner import Plan, Runner
from harvester.sources.status import note_scheduled_run
from harvester.terminal import say
from mappings.errors import HarvesterError
from pipelines.store import sources
from pipelines.store.connection import Store
from pipelines.store.runs import State

_SECONDS_AFTER_A_FAULT = 60


def run_once(plan: Plan) -> Counter[State] | None:
    """How the sources ended, or None if another run holds the store."""
    ends: Counter[State] | None = None
    with Store(plan.store_path, plan.settings.cataloguing) as store:
        if plan.by_schedule and not plan.watch:
            note_scheduled_run(store)
        while True:
            with locked(store.path) as got:
                if not got:
                    return ends
                ends = (ends or Counter()) + Runner(store, plan).run()
            # Whoever asked for a source just now found the lock held, and counts on this run.
            if plan.stop.is_set() or not sources.requested(store):
                return ends


def keep_watch(plan: Plan) -> None:
    """Outlasts a full disk or a locked store, and stands by while another run holds the lock."""
    Thread(target=_show_watch, args=[plan], daemon=True).start()
    while not plan.stop.is_set():
        try:
            if plan.watch or _has_requests(plan.store_path):
                run_once(plan)
            _pause(plan, 0.5)
        except (HarvesterError, OSError, sqlite3.Error) as error:
            plan.say(f"the run stopped, and starts again in a minute: {cause_of(error)}")
            _pause(plan, _SECONDS_AFTER_A_FAULT)


class Scheduler:
    """A thread that harvests the requested sources, and with `schedule` those that are due."""

    def __init__(self, store_path: Path, settings: Settings, *, schedule: bool) -> None:
        self._plan = Plan(store_path, settings, say, by_schedule=schedule, watch=schedule)
        self._thread = Thread(target=keep_watch, args=[self._plan], name="scheduler", daemon=True)

    def update(self, settings: Settings, *, schedule: bool) -> None:
        """Harvests that are under way keep their settings."""
        self._plan.settings = settings
        self._plan.by_schedule = self._plan.watch = schedule

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Interrupts what is being harvested, which stays due."""
        self._plan.stop.set()
        self._thread.join()

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()


def _has_requests(store_path: Path) -> bool:
    with Store(store_path) as store:
        return bool(sources.requested(store))


def _show_watch(plan: Plan) -> None:
    while not plan.stop.is_set():
        if plan.watch:
            with suppress(OSError), locked(plan.store_path, "watch") as got:
                while got and plan.watch and not plan.stop.is_set():
                    _pause(plan, 0.1)
        _pause(plan, 0.1)


def _pause(plan: Plan, seconds: float) -> None:
    """Not `stop.wait`: a signal handler that sets the event would need the lock that waiting takes."""
    until = time.monotonic() + seconds
    while time.monotonic() < until and not plan.stop.is_set():
        time.sleep(0.1)
