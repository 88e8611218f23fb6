"""Harvesting sites into a store: the entry for the commands, the scheduler and the demo."""

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from harvester.config.settings import Settings
from harvester.crawl.job import Job
from harvester.crawl.processes import run_here, run_in_children, share_out
from harvester.report import Report

Callback = Callable[[Job, Report], object]

_SECONDS_BETWEEN_TOTALS = 0.2


def harvest_sites(
    store_path: Path,
    settings: Settings,
    jobs: Sequence[Job],
    *,
    processes: int | None = None,
    on_progress: Callback | None = None,
    on_done: Callback | None = None,
    stop: threading.Event | None = None,
) -> list[Report]:
    """Crawls the jobs side by side, and returns their reports in the same order.

    It can be called any number of times, and the callbacks run in the calling thread. After Ctrl-C or `stop`
    the unfinished jobs are marked as interrupted. Only what ends every job, such as a full disk, is raised.
    """
    reports = [Report() for _ in jobs]
    unfinished = set(range(len(jobs)))

    def hear(number: int, report: Report, has_ended: bool) -> None:
        reports[number] = report
        if has_ended:
            unfinished.discard(number)
        if callback := on_done if has_ended else on_progress:
            callback(jobs[number], report)

    # Each job is copied, since it is told from an equal one by its identity.
    shares = [{n: replace(jobs[n]) for n in numbers} for numbers in share_out(jobs, settings, processes)]
    with suppress(KeyboardInterrupt):
        if len(shares) == 1:
            run_here(store_path, settings, shares[0], hear, stop or threading.Event())
        elif shares:
            run_in_children(store_path, settings, shares, hear, stop)
    for number in sorted(unfinished):
        hear(number, replace(reports[number], interrupted=True), True)
    return reports


class Tally:
    """Adds up the reports of jobs that run side by side. Its methods are callbacks for `harvest_sites`."""

    def __init__(self, on_total: Callable[[Report], object] | None) -> None:
        self.ended = Report()
        self._running: dict[Job, Report] = {}
        self._on_total = on_total
        self._told = 0.0

    def update(self, job: Job, report: Report) -> None:
        self._running[job] = report
        if self._on_total and time.monotonic() - self._told >= _SECONDS_BETWEEN_TOTALS:
            self._told = time.monotonic()
            total = Report()
            for part in (self.ended, *self._running.values()):
                total.absorb(part)
            self._on_total(total)

    def end(self, job: Job, report: Report) -> None:
        self._running.pop(job, None)
        self.ended.absorb(report)
