"""The Scrapy item of a described page."""

from dataclasses import replace
from typing import Any

from scrapy import Field, Item

from mappings.model import ELEMENTS, Description, Statement
from pipelines.fetch import Fetch

_ELEMENT_OF = {"title": "title", "creators": "creator", "date": "date", "languages": "language"}


class PageItem(Item):
    """The fields are as in `export --format jsonl`, but chosen from this page alone."""

    url = Field()
    title = Field()
    creators = Field()
    date = Field()
    languages = Field()
    statements = Field()

    _fetch: Fetch
    _shown: Description | None = None

    @classmethod
    def of(cls, fetch: Fetch) -> "PageItem":
        item = cls(url=fetch.url)
        item._fetch = fetch
        return item

    @property
    def candidates(self) -> Description:
        assert self._fetch.capture
        return self._fetch.capture.candidates

    def set_candidates(self, candidates: Description) -> None:
        assert self._fetch.capture
        self._fetch = replace(self._fetch, capture=replace(self._fetch.capture, candidates=candidates))

    def show(self, chosen: Description) -> None:
        self._shown = chosen
        self.update(_fields_of(chosen))

    def changes(self) -> dict[str, list[Statement]]:
        """The new values of each element that a pipeline has changed since the fields were filled."""
        if self._shown is None:
            return {}
        shown, changed = _fields_of(self._shown), {}
        for element in ELEMENTS:
            old, new = ([s for s in one["statements"] if s["element"] == element] for one in (shown, self))
            if new != old:
                changed[element] = [Statement.from_json({**one, "origin": "settings"}) for one in new]
        for name, element in _ELEMENT_OF.items():
            if (value := self.get(name)) != shown[name]:
                values = [value] if isinstance(value, str) else value or ()
                changed[element] = [Statement(element, one, "settings", tag="pipeline") for one in values]
        return changed

    def to_fetch(self) -> Fetch:
        return self._fetch


def _fields_of(chosen: Description) -> dict[str, Any]:
    fields = {name: getattr(chosen, name) for name in ("url", *_ELEMENT_OF)}
    return fields | {"statements": [statement.to_json() for statement in chosen.statements]}
