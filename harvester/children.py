"""Child processes. Each starts afresh, leaves Ctrl-C to its parent, and never outlives it."""

import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.context import SpawnContext
from typing import Any, NamedTuple, TypeVar

from harvester.signals import on_ctrl_c
from mappings.errors import HarvesterError

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_MOST_PROCESSES = 8
_STOP_SECONDS = 30
# Each page's tree is thousands of small blocks that are freed at once. glibc deals with that faster when it
# joins them as they are freed, and keeps the room for the next page. Other systems ignore the variable.
_ALLOCATOR = {
    "mxfast": 0, "tcache_count": 0, "hugetlb": 1,
    "top_pad": 16 * 2**20, "mmap_threshold": 32 * 2**20, "trim_threshold": 64 * 2**20,
}  # fmt: skip


class ChildDiedError(HarvesterError):
    def __init__(self) -> None:
        super().__init__("a process died, perhaps for lack of memory; what is stored is safe, so try again")


class _Failure(NamedTuple):
    cause: str


class Parent:
    """What a child's work knows of its parent."""

    def __init__(self, pipe: Connection) -> None:
        self.stop = threading.Event()
        self._pipe = pipe
        self._sending = threading.Lock()

    def send(self, message: object) -> None:
        with self._sending, suppress(OSError):
            self._pipe.send(message)


Work = Callable[[Parent], None]


class Child:
    """Runs `work(parent)`, which must be picklable."""

    def __init__(self, work: Work) -> None:
        self.is_over = False
        self.failure: str | None = None
        self._deadline: float | None = None
        context = _context()
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_run, args=(work, far_end))
        # The child inherits this, so that an early Ctrl-C does not break its start with a traceback.
        with on_ctrl_c(signal.SIG_IGN):
            self._process.start()
        far_end.close()

    def receive(self) -> list[Any]:
        """What the work has sent since the last call. Does not wait."""
        if self._deadline and time.monotonic() > self._deadline:
            self._process.kill()
        messages = []
        try:
            while not self.is_over and self._pipe.poll():
                if isinstance(message := self._pipe.recv(), _Failure):
                    self.failure = message.cause
                else:
                    messages.append(message)
        except (EOFError, OSError):
            self._process.join(_STOP_SECONDS)
            if self._process.exitcode and not self._deadline:
                self.failure = self.failure or str(ChildDiedError())
            self.kill()
        return messages

    def stop(self) -> None:
        """Sets the work's `parent.stop`. `receive` kills a child that takes too long over it."""
        if not self._deadline:
            self._deadline = time.monotonic() + _STOP_SECONDS
            with suppress(OSError):
                self._pipe.send(None)

    def kill(self, after: float = 0) -> None:
        self._process.join(after)
        self._process.kill()
        self._process.join()
        self._pipe.close()
        self.is_over = True


def wait_for(children: Iterable[Child], seconds: float) -> None:
    """Until one of them has something to receive, or the time is up."""
    if pipes := [child._pipe for child in children if not child.is_over]:
        wait(pipes, seconds)
    else:
        time.sleep(seconds)


class Pool:
    """Children that take items in turn. They start with the first item, and serve every map after it."""

    def __init__(self, processes: int) -> None:
        from concurrent.futures.process import ProcessPoolExecutor

        self._most_waiting = 2 * processes
        self._executor = ProcessPoolExecutor(processes, _context(), _follow_parent)

    def map(self, function: Callable[[_Item], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
        """In the order given, with a bounded number of items in memory."""
        from concurrent.futures import BrokenExecutor, Future

        waiting: deque[Future[_Result]] = deque()
        try:
            for item in items:
                waiting.append(self._executor.submit(function, item))
                if len(waiting) > self._most_waiting:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        except BrokenExecutor:
            raise ChildDiedError from None

    def close(self) -> None:
        self._executor.shutdown(cancel_futures=True)


def map_in_children(
    function: Callable[[_Item], _Result], items: Iterable[_Item], processes: int
) -> Iterator[_Result]:
    with closing(Pool(processes)) as pool:
        yield from pool.map(function, items)


def useful_processes() -> int:
    """One for each core that this process may use, up to a limit."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_PROCESSES)


def cause_of(error: Exception) -> str:
    from harvester.explaining import explain

    return explain(error) or type(error).__name__


def _context() -> SpawnContext:
    """Spawning is the one way that Windows has."""
    tunables = ":".join(f"glibc.malloc.{name}={value}" for name, value in _ALLOCATOR.items())
    os.environ.setdefault("GLIBC_TUNABLES", tunables)
    return multiprocessing.get_context("spawn")


def _follow_parent() -> None:
    """Ends this process at once when its parent dies. What is stored is safe at any moment."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent, "only a child has a parent to follow"

    def watch() -> None:
        parent.join()
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()


def _run(work: Work, pipe: Connection) -> None:
    _follow_parent()
    parent = Parent(pipe)

    def listen() -> None:
        # Closing a socket with unread data in it would reset the parent's end.
        with suppress(EOFError, OSError):
            pipe.recv()
        parent.stop.set()

    threading.Thread(target=listen, daemon=True).start()
    try:
        work(parent)
    except Exception as error:
        parent.send(_Failure(cause_of(error)))
