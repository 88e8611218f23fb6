"""Sources and runs as lines for a terminal or a log."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import datetime
from itertools import zip_longest

from harvester.sources.status import Status
from pipelines.store.sources import Scope, Source


def local_time(moment: datetime) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M}"


def source_lines(sources: Sequence[Source]) -> Iterator[str]:
    rows = [[one.name, one.kind, one.schedule, one.topic or "", one.url, _scope(one)] for one in sources]
    return _aligned([["NAME", "KIND", "SCHEDULE", "TOPIC", "ADDRESS", "SCOPE"], *rows])


def status_lines(statuses: Sequence[Status], records: dict[str, int]) -> Iterator[str]:
    """A line for each source, and under it what went wrong."""
    rows = [
        [one.source.name, f"{records.get(one.source.name, 0):,}", _due(one), *_last_run(one)]
        for one in statuses
    ]
    lines = _aligned([["SOURCE", "RECORDS", "NEXT RUN", "LAST RUN", "STATE", "PAGES"], *rows])
    yield next(lines)
    for status, line in zip(statuses, lines, strict=True):
        yield line
        yield from (f"  {fault}" for fault in _faults(status))


def _scope(source: Source) -> str:
    given = ((name, value) for name, value in asdict(source.scope).items() if value != getattr(Scope(), name))
    return " ".join(
        f"--{name.replace('_', '-')}{'' if value is True else f' {value}'}" for name, value in given
    )


def _due(status: Status) -> str:
    if status.due is None or status.is_running:
        return "-"
    return "now" if status.is_due else local_time(status.due)


def _last_run(status: Status) -> list[str]:
    if status.last is None:
        return ["never"]
    return [local_time(status.last.started), status.last.state, status.report.summary()]


def _faults(status: Status) -> Iterator[str]:
    report = status.report
    if report.error:
        yield report.error + (f" ({status.failures} runs in a row)" if status.failures > 1 else "")
        return
    for (outcome, text), reason in report.reasons.items():
        if outcome in ("failed", "blocked"):
            example = f", such as {reason.examples[0]}" if reason.examples else ""
            yield f"{reason.count:,} {outcome}: {text}{example}"


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    for row in rows:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=False)).rstrip()
