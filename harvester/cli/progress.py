"""Progress on standard error: one live line on a terminal, and a plain line now and then in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from harvester.report import Report
from harvester.terminal import inert, say

_SECONDS_BETWEEN_LINES = 10


@contextmanager
def progress(activity: str) -> Iterator[Callable[[str], None]]:
    """Gives a function to call, as often as is handy, with the state of the work."""
    if not sys.stderr.isatty():
        yield _plain_lines(activity)
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as live:
        task = live.add_task(inert(activity))
        yield lambda state: live.update(task, description=inert(f"{activity}: {state}"))


def say_report(report: Report) -> None:
    for line in report.lines():
        say(line)


def _plain_lines(activity: str) -> Callable[[str], None]:
    say(activity)
    last = time.monotonic()

    def update(state: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            say(f"{activity}: {state}")

    return update
