"""Child processes: how many to start, how to start them, and how none outlives the one that started it."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.context import SpawnContext

STOP = "stop"

_MOST_PROCESSES = 8
# Each page's tree is thousands of small blocks that are freed at once. glibc deals with that faster when it
# joins them as they are freed, and keeps the room for the next page. Other systems ignore the variable.
_ALLOCATOR = {
    "mxfast": 0, "tcache_count": 0, "hugetlb": 1,
    "top_pad": 16 * 2**20, "mmap_threshold": 32 * 2**20, "trim_threshold": 64 * 2**20,
}  # fmt: skip


def useful_processes() -> int:
    """One for each core that this process may use, up to a limit."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_PROCESSES)


def child_context() -> SpawnContext:
    """Children start afresh, the one way that Windows has."""
    tunables = ":".join(f"glibc.malloc.{name}={value}" for name, value in _ALLOCATOR.items())
    os.environ.setdefault("GLIBC_TUNABLES", tunables)
    return multiprocessing.get_context("spawn")


def follow_parent(
    pipe: Connection | None = None, on_stop: Callable[[], object] | None = None, patience: float | None = None
) -> None:
    """Ends this process at once when its parent dies or closes `pipe`. What is stored is safe at any moment.

    `on_stop` is called when the parent sends STOP. With `patience`, that many seconds of silence end it too.
    """
    parent = multiprocessing.parent_process()
    assert parent, "only a child has a parent to follow"
    watched: list[Connection | int] = [parent.sentinel, pipe] if pipe else [parent.sentinel]

    def watch() -> None:
        with suppress(EOFError, OSError):
            while wait(watched, patience) == [pipe] and pipe:
                if pipe.recv() == STOP and on_stop:
                    on_stop()
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
