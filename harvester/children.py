"""What every child process does so that none outlives the one that started it."""

import multiprocessing
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, wait

STOP = "stop"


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
