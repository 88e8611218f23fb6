"""Sharing jobs out among processes. A host stays in one, and so does its politeness."""

import gc
import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path

from harvester.children import Child, Parent, useful_processes, wait_for
from harvester.config.settings import Settings
from harvester.crawl.job import Hooks, Job
from harvester.report import Report
from mappings.errors import HarvesterError

Listener = Callable[[int, Report, bool], None]
"""Hears a job's number, its report so far, and whether the job has ended."""

_PAGES_A_SECOND = 50
_POLL_SECONDS = 0.2
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def share_out(jobs: Sequence[Job], settings: Settings, processes: int | None) -> list[list[int]]:
    """The numbers of each process's jobs. Unless told, it takes only as many as the delays keep busy."""
    groups = _by_host(jobs)
    if processes is None:
        delays = (
            settings.crawl.delay if jobs[group[0]].delay is None else jobs[group[0]].delay for group in groups
        )
        rate = sum(min(1 / delay, _PAGES_A_SECOND) if delay else _PAGES_A_SECOND for delay in delays)
        processes = min(useful_processes(), math.ceil(rate / _PAGES_A_SECOND))
    count = min(processes, len(groups))
    return [[number for group in groups[first::count] for number in group] for first in range(count)]


def run_here(
    path: Path, settings: Settings, jobs: dict[int, Job], hear: Listener, stop: threading.Event
) -> None:
    from harvester.crawl.engine import run_crawl
    from harvester.crawl.storage import Storage
    from pipelines.store.connection import Store

    numbers = {id(job): number for number, job in jobs.items()}
    hooks = Hooks(
        on_progress=lambda job, report: hear(numbers[id(job)], report, False),
        on_done=lambda job, report: hear(numbers[id(job)], report, True),
        stop=stop,
    )
    with _rare_collections(), Store(path, settings.cataloguing, create=True) as store:
        run_crawl(Storage(store, settings), list(jobs.values()), hooks)


def run_in_children(
    path: Path,
    settings: Settings,
    shares: list[dict[int, Job]],
    hear: Listener,
    stop: threading.Event | None = None,
) -> None:
    """Ctrl-C or `stop` is passed on, and a second Ctrl-C ends the children at once."""
    stop = stop or threading.Event()
    children: list[Child] = []
    try:
        children.extend(Child(partial(crawl_share, path, settings, jobs)) for jobs in shares)
        # The store is made once, while the children are starting up.
        from pipelines.store.connection import Store

        Store(path, settings.cataloguing, create=True).close()
        while not all(child.is_over for child in children):
            try:
                _listen(children, hear, stop)
            except KeyboardInterrupt:
                if stop.is_set():
                    raise
                stop.set()
    finally:
        for child in children:
            child.kill()
    if failure := next(filter(None, (child.failure for child in children)), None):
        raise HarvesterError(failure)


def _listen(children: list[Child], hear: Listener, stop: threading.Event) -> None:
    wait_for(children, _POLL_SECONDS)
    for child in children:
        for message in child.receive():
            hear(*message)
        if stop.is_set() or any(other.failure for other in children):
            child.stop()


def crawl_share(path: Path, settings: Settings, jobs: dict[int, Job], parent: Parent) -> None:
    """A child's work. It sends what a Listener hears."""
    # What is imported stays for good, so no collection need look at it, now or later.
    gc.disable()
    import_module("harvester.crawl.engine")
    gc.freeze()
    gc.enable()
    run_here(path, settings, jobs, lambda *message: parent.send(message), parent.stop)


@contextmanager
def _rare_collections() -> Iterator[None]:
    """Reading pages makes many short-lived objects and few cycles, so frequent collections are wasted."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def _by_host(jobs: Sequence[Job]) -> list[list[int]]:
    """Jobs hang together when they share a site, also by way of a third."""
    group_of: dict[str, list[int]] = {}
    for number, job in enumerate(jobs):
        group = sorted({number}.union(*(group_of.get(site, ()) for site in job.sites)))
        group_of |= {site: group for member in group for site in jobs[member].sites}
    return sorted({group[0]: group for group in group_of.values()}.values())
