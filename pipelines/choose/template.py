"""The values that a site's template puts on every page.

A page leaves a mark for each value that may be the template's. The marks that most of a site's pages share
are its template, whatever the order in which they were read.
"""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator

from mappings.model import Description, Statement
from pipelines.choose.trust import is_of_item
from pipelines.choose.wording import key_of, split_title

MIN_PAGES = 3
MIN_SHARE = 0.6
"""Of the pages that have such a value at all, so that each part of a site may have a template of its own."""

_MAX_MARKS = 8
_ELEMENTS = ("title", "creator", "date", "description", "subject", "identifier")


def marks_of(candidates: Description) -> frozenset[str]:
    places: dict[str, list[str]] = {}
    for found in candidates.statements:
        if _may_be_template(found):
            places.setdefault(_place(found), []).extend(_texts(found))
    return frozenset(_mark(place, text) for place, texts in places.items() for text in texts[:_MAX_MARKS])


def template_of(pages: Iterable[frozenset[str]]) -> frozenset[str]:
    marks: Counter[str] = Counter()
    places: Counter[str] = Counter()
    for page in pages:
        marks.update(page)
        places.update({mark.partition(":")[0] for mark in page})
    return frozenset(
        mark
        for mark, count in marks.items()
        if count >= MIN_PAGES and count >= MIN_SHARE * places[mark.partition(":")[0]]
    )


class Template:
    """What of one page is its site's template."""

    def __init__(self, candidates: Description, marks: frozenset[str]) -> None:
        self._marks = marks and marks & marks_of(candidates)

    def has(self, found: Statement, part: str | None = None) -> bool:
        """Whether the statement, or this first or last part of a title, is the template's."""
        if not self._marks or not _may_be_template(found):
            return False
        return _mark(_place(found), part or found.value) in self._marks


def _may_be_template(found: Statement) -> bool:
    if found.element not in _ELEMENTS or found.origin in ("http", "file", "url"):
        return False
    return not is_of_item(found) and found.qualifier != "modified"


def _place(found: Statement) -> str:
    return f"{found.element[:2]}{found.origin[:2]}"


def _texts(found: Statement) -> Iterator[str]:
    yield found.value
    if found.element == "title" and len(parts := split_title(found.value)) > 1:
        yield from (parts[0], parts[-1])


def _mark(place: str, text: str) -> str:
    return f"{place}:{hashlib.blake2b(key_of(text).encode(), digest_size=5).hexdigest()}"
