"""The Scrapy item pipelines. The work itself is done by plain functions that imports and workers share."""

import time
from dataclasses import replace
from typing import TYPE_CHECKING, Protocol, Self

from pipelines.normalise import normalise
from pipelines.visit import Visit

if TYPE_CHECKING:
    from scrapy.crawler import Crawler

BATCH_SIZE = 40
BATCH_SECONDS = 1.0


class Writer(Protocol):
    def __call__(self, visits: list[Visit], *, wait: bool) -> bool:
        """Commits all the visits or none. Unless told to wait, it gives up at once on a busy store."""


class Batch:
    """Visits on their way to the store. A crash loses just these, and they are still due in the frontier."""

    def __init__(self, write: Writer) -> None:
        self._write = write
        self._visits: list[Visit] = []
        self._since = 0.0

    def add(self, visit: Visit) -> None:
        if not self._visits:
            self._since = time.monotonic()
        self._visits.append(visit)

    @property
    def age(self) -> float:
        return time.monotonic() - self._since if self._visits else 0.0

    @property
    def is_ripe(self) -> bool:
        return len(self._visits) >= BATCH_SIZE or self.age >= BATCH_SECONDS

    @property
    def is_overfull(self) -> bool:
        return len(self._visits) >= 2 * BATCH_SIZE

    def flush(self, *, wait: bool) -> bool:
        if self._visits and self._write(self._visits, wait=wait):
            self._visits = []
        return not self._visits


class NormalisePipeline:
    """Dates, languages, names, identifiers and types into their normal forms."""

    def process_item(self, item: Visit) -> Visit:
        if item.capture is None:
            return item
        try:
            return replace(item, capture=replace(item.capture, candidates=normalise(item.capture.candidates)))
        except Exception as error:
            return item.failing(error)


class StorePipeline:
    """Hands items to the spider's `store_visit`, which batches them for `pipelines.catalogue.visits.apply`.

    Choosing, edits, name linking, UNIMARC and RDF follow inside the batch's transaction.
    """

    def __init__(self, crawler: "Crawler") -> None:
        self._store_visit = crawler.spider.store_visit  # type: ignore[union-attr]

    @classmethod
    def from_crawler(cls, crawler: "Crawler") -> Self:
        return cls(crawler)

    def process_item(self, item: Visit) -> Visit:
        self._store_visit(item)
        return item
