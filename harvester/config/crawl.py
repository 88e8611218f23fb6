"""The `[crawl]` section."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class CrawlSettings:
    delay: float = 1.0
    """Seconds between two requests to one host."""
    concurrency: int = 1
    """Requests at a time to one host."""
    listings: bool = False
    """Whether pagination, tag, search, calendar and login pages get records."""
    max_megabytes: float = 32
    """The largest response, file or inflated archive that is read."""
    timeout: float = 60
    """Seconds that one response may take, from connecting to its last byte."""
    browser: str | None = None
    """The Chromium, Chrome or Edge program for --render; else the system's."""

    def __post_init__(self) -> None:
        if not 0 <= self.delay < math.inf:
            raise ValueError(f"delay is {self.delay}; give 0 or more seconds")
        for name in ("concurrency", "max_megabytes", "timeout"):
            if not 0 < getattr(self, name) < math.inf:
                raise ValueError(f"{name} is {getattr(self, name)}; give a number above 0")

    @property
    def max_bytes(self) -> int:
        return int(self.max_megabytes * 2**20)
