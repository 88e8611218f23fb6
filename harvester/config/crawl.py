"""The `[crawl]` section."""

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
