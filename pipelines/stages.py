"""The Scrapy item pipelines. The work itself is done by plain functions that imports and workers share."""

from typing import Any, Self

from scrapy.crawler import Crawler

from pipelines.choose import choose
from pipelines.items import PageItem
from pipelines.normalise import normalise

page_described = object()
"""A signal, with the `fetch` of an item that is ready for the store."""


class NormalisePipeline:
    """Dates, languages, names, identifiers and types into their normal forms."""

    def process_item(self, item: Any) -> Any:
        if isinstance(item, PageItem):
            item.set_candidates(normalise(item.candidates))
        return item


class ChoosePipeline:
    """Fills the item's fields, for feeds and other pipelines. The store chooses again, knowing the site."""

    def process_item(self, item: Any) -> Any:
        if isinstance(item, PageItem):
            item.show(choose(item.candidates, frozenset()))
        return item


class StorePipeline:
    """Gives the page, with what other pipelines have changed, to the batch that its links are committed in.

    Choosing, edits, name linking, UNIMARC and RDF follow inside that transaction.
    """

    def __init__(self, crawler: Crawler) -> None:
        self._signals = crawler.signals

    @classmethod
    def from_crawler(cls, crawler: Crawler) -> Self:
        return cls(crawler)

    def process_item(self, item: Any) -> Any:
        if isinstance(item, PageItem):
            if changes := item.changes():
                found = item.candidates
                new = normalise(found.with_statements(one for values in changes.values() for one in values))
                kept = (one for one in found.statements if one.element not in changes)
                set_anew = (one for one in new.statements if one.element in changes)
                item.set_candidates(found.with_statements((*set_anew, *kept)))
            self._signals.send_catch_log(page_described, fetch=item.to_fetch())
        return item
