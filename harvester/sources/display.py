"""Sources and runs as lines for a terminal or a log."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import datetime
from itertools import zip_longest

from harvester.sources.status import Standing
from pipelines.store.sources import Source


def local_time(moment: datetime) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M}"


def source_lines(sources: Sequence[Source]) -> Iterator[str]:
    rows = [[one.name, one.kind, one.schedule, one.topic or "", one.url, _scope(one)] for one in sources]
    return _aligned([["NAME", "KIND", "SCHEDULE", "TOPIC", "ADDRESS", "SCOPE"], *rows])


def standing_lines(standings: Sequence[Standing], records: dict[str, int]) -> Iterator[str]:
    """A line for each source, and under it what went wrong."""
    rows = [
        [one.source.name, f"{records.get(one.source.name, 0):,}", _due(one), *_last_run(one)]
        for one in standings
    ]
    lines = _aligned([["SOURCE", "RECORDS", "NEXT RUN", "LAST RUN", "STATE", "PAGES"], *rows])
    yield next(lines)
    for standing, line in zip(standings, lines, strict=True):
        yield line
        yield from (f"  {fault}" for fault in _faults(standing))


def _scope(source: Source) -> str:
    limits = asdict(source.scope).items()
    return " ".join(f"--{name.replace('_', '-')} {value}" for name, value in limits if value is not None)


def _due(standing: Standing) -> str:
    if standing.due is None or standing.is_running:
        return "-"
    return "now" if standing.is_due else local_time(standing.due)


def _last_run(standing: Standing) -> list[str]:
    if standing.last is None:
        return ["never"]
    return [local_time(standing.last.started), standing.last.state, standing.report.summary()]


def _faults(standing: Standing) -> Iterator[str]:
    report = standing.report
    if report.error:
        yield report.error + (f" ({standing.failures} runs in a row)" if standing.failures > 1 else "")
        return
    for (outcome, text), reason in report.reasons.items():
        if outcome in ("failed", "blocked"):
            example = f", such as {reason.examples[0]}" if reason.examples else ""
            yield f"{reason.count:,} {outcome}: {text}{example}"


def _aligned(rows: list[list[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
    for row in rows:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=False)).rstrip()
