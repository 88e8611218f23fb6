"""Child processes: how many to start, and how none outlives the one that started it."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, wait

STOP = "stop"

_MOST_PROCESSES = 8


def useful_processes() -> int:
    """One for each core that this process may use, up to a limit."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_PROCESSES)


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
