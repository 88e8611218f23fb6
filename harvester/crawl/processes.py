"""Sharing jobs out among processes. A host stays in one, and so does its politeness."""

import gc
import math
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any

from harvester.children import STOP, child_context, follow_parent, useful_processes
from harvester.config.settings import Settings
from harvester.crawl.interrupts import on_ctrl_c
from harvester.crawl.job import Job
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
    from harvester.crawl.engine import run_shift
    from harvester.crawl.shift import Hooks, Shift
    from pipelines.store.connection import Store

    numbers = {id(job): number for number, job in jobs.items()}
    hooks = Hooks(
        on_progress=lambda job, report: hear(numbers[id(job)], report, False),
        on_done=lambda job, report: hear(numbers[id(job)], report, True),
        stop=stop,
    )
    with _rare_collections(), Store(path, settings.cataloguing, create=True) as store:
        run_shift(Shift(store, settings, list(jobs.values()), hooks))


def run_in_children(path: Path, settings: Settings, shares: list[dict[int, Job]], hear: Listener) -> None:
    """Ctrl-C is passed on, and a second one ends the children at once. So does the end of this process."""
    context = child_context()
    children = {}
    try:
        for _ in shares:
            ours, theirs = context.Pipe()
            child = context.Process(target=_child, args=(theirs,), daemon=True)
            # The child inherits this, so that an early Ctrl-C does not break its start with a traceback.
            with on_ctrl_c(signal.SIG_IGN):
                child.start()
            theirs.close()
            children[ours] = child
        # The store is made once, while the children are starting up.
        from pipelines.store.connection import Store

        Store(path, settings.cataloguing, create=True).close()
        for pipe, jobs in zip(children, shares, strict=True):
            pipe.send((path, settings, jobs))
        _listen(list(children), hear)
    finally:
        for pipe, child in children.items():
            pipe.close()
            child.kill()
            child.join()


def _listen(pipes: list[Any], hear: Listener) -> None:
    failure: Exception | None = None
    is_stopping = False
    while pipes:
        try:
            for pipe in wait(pipes, _POLL_SECONDS):
                message = _receive(pipe)
                if isinstance(message, tuple):
                    hear(*message)
                    continue
                pipes.remove(pipe)
                if message and not failure:
                    failure = message
                    _ask_to_stop(pipes)
        except KeyboardInterrupt:
            if is_stopping:
                raise
            is_stopping = True
            _ask_to_stop(pipes)
    if failure:
        raise failure


def _receive(pipe: Any) -> Any:
    try:
        return pipe.recv()
    except (EOFError, OSError):
        return HarvesterError(
            "a crawling process was killed; what it stored is safe, so run the command again"
        )


def _ask_to_stop(pipes: list[Any]) -> None:
    for pipe in pipes:
        with suppress(OSError):
            pipe.send(STOP)


def _child(pipe: Connection) -> None:
    """Sends a tuple for each piece of news, and last None or the exception that ended it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # What is imported stays for good, so no collection need look at it, now or later.
    gc.disable()
    import_module("harvester.crawl.engine")
    gc.freeze()
    gc.enable()

    stop = threading.Event()
    with suppress(EOFError, ConnectionError):
        path, settings, jobs = pipe.recv()
        follow_parent(pipe, stop.set)
        try:
            run_here(path, settings, jobs, lambda *news: pipe.send(news), stop)
        except Exception as error:
            pipe.send(error)
        else:
            pipe.send(None)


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
