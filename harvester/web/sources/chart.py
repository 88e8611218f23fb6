"""Past runs as stacked bars. The page draws them in SVG, with lengths in percent of the height."""

from collections.abc import Sequence
from typing import NamedTuple

from pipelines.store.runs import Run

# From the bottom of a bar to its top. Each series sums some of a report's outcomes.
SERIES = {
    "unchanged": ("unchanged", "merged"),
    "changed": ("changed", "withdrawn", "restored"),
    "new": ("new",),
    "skipped": ("skipped",),
    "failed": ("failed", "blocked"),
}


class Segment(NamedTuple):
    series: str
    pages: int
    top: float
    height: float


class Bar(NamedTuple):
    run: Run
    segments: list[Segment]


class Chart(NamedTuple):
    bars: list[Bar]
    most_pages: int


def chart_of(runs: Sequence[Run]) -> Chart:
    most = max((sum(run.report["counts"].values()) for run in runs), default=0)
    return Chart([Bar(run, _segments(run, max(most, 1))) for run in runs], most)


def _segments(run: Run, most: int) -> list[Segment]:
    segments, below = [], 0
    for series, outcomes in SERIES.items():
        pages = sum(run.report["counts"].get(outcome, 0) for outcome in outcomes)
        below += pages
        segments.append(
            Segment(series, pages, round(100 - 100 * below / most, 2), round(100 * pages / most, 2))
        )
    return segments
