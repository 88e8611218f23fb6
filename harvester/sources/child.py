"""Work in a process of its own, which can be stopped, and which never outlives the one that started it."""

import _thread
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from harvester.children import STOP, child_context, follow_parent

Send = Callable[[Any], None]
Work = Callable[[Send], None]

_STOP_SECONDS = 30


class _Failure(NamedTuple):
    cause: str


class Child:
    """Runs `work(send)`. With `patience`, it ends after that many seconds without a `reassure`."""

    def __init__(self, work: Work, patience: float | None = None) -> None:
        self.is_over = False
        self.failure: str | None = None
        self._deadline: float | None = None
        context = child_context()
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_main, args=(far_end, patience))
        self._process.start()
        far_end.close()
        # Sent rather than passed, so that the child imports it only once it is safe from Ctrl-C.
        self._tell(work)

    @property
    def was_stopped(self) -> bool:
        return self._deadline is not None

    def receive(self) -> list[Any]:
        """What the work has sent since the last call. Does not wait."""
        if self._deadline is not None and time.monotonic() > self._deadline:
            self._process.kill()
        messages = []
        try:
            while not self.is_over and self._pipe.poll():
                message = self._pipe.recv()
                if isinstance(message, _Failure):
                    self.failure = message.cause
                else:
                    messages.append(message)
        except (EOFError, OSError):
            self._process.join(_STOP_SECONDS)
            if self._process.exitcode and not self.was_stopped:
                self.failure = self.failure or f"its process died with status {self._process.exitcode}"
            self.kill()
        return messages

    def reassure(self) -> None:
        self._tell("go on")

    def stop(self) -> None:
        """Has the effect of Ctrl-C. `receive` kills a child that takes too long over it."""
        if not self.was_stopped:
            self._deadline = time.monotonic() + _STOP_SECONDS
            self._tell(STOP)

    def kill(self, after: float = 0) -> None:
        self._process.join(after)
        self._process.kill()
        self._process.join()
        self._pipe.close()
        self.is_over = True

    def _tell(self, message: object) -> None:
        with suppress(OSError):
            self._pipe.send(message)


def _main(pipe: Connection, patience: float | None) -> None:
    # The terminal's Ctrl-C on top of the parent's would count as a second one, which stops a crawl by force.
    if hasattr(os, "setpgrp"):
        os.setpgrp()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sending = threading.Lock()

    def send(message: object) -> None:
        with sending, suppress(OSError):
            pipe.send(message)

    try:
        work: Work = pipe.recv()
        follow_parent(pipe, _thread.interrupt_main, patience)
        work(send)
    except KeyboardInterrupt:
        pass
    except Exception as error:
        send(_Failure(cause_of(error)))
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)


def cause_of(error: Exception) -> str:
    from harvester.explaining import explain

    return explain(error) or type(error).__name__
