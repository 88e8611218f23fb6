"""What a run needs from those who do its harvesting: this machine's processes, or a cluster's workers."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from harvester.crawl.job import Job, Scope
from harvester.report import Report
from pipelines.store.sources import Source


class News(NamedTuple):
    name: str
    report: Report
    """All that the source has given so far."""
    ended: bool = False


class Crew(Protocol):
    def start(self, due: Sequence[Source]) -> Sequence[Source]:
        """Starts those of the sources that it can now, and returns them. Their hosts are free."""

    def news(self, wait: float) -> list[News]:
        """Does the crew's share of the work, waiting about this many seconds if there is none."""

    def stop(self, name: str) -> None:
        """Interrupts a source, and perhaps others with it. The ends come as news."""

    def close(self) -> None:
        """Drops at once whatever is still under way."""


def job_of(source: Source) -> Job:
    limits = source.scope
    include, exclude = ((pattern,) if pattern else () for pattern in (limits.include, limits.exclude))
    scope = Scope(limits.depth, limits.max_pages, include, exclude)
    return Job((source.url,), source.name, scope, source.topic, limits.delay, public_only=source.public_only)
