"""What a run needs from whatever does its harvesting: this machine's processes, or a cluster's workers."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from harvester.config.settings import Settings
from harvester.report import Report
from pipelines.store.sources import Source


class Progress(NamedTuple):
    name: str
    report: Report
    """All that the source has given so far."""
    ended: bool = False


class Executor(Protocol):
    def start(self, due: Sequence[Source], settings: Settings) -> Sequence[Source]:
        """Starts those of the sources that it can now, and returns them. Their hosts are free."""

    def poll(self, wait: float) -> list[Progress]:
        """Does its share of the work, waiting about this many seconds if there is none."""

    def stop(self, name: str) -> None:
        """Interrupts a source. Its end comes from `poll`."""

    def close(self) -> None:
        """Drops at once whatever is still under way."""
