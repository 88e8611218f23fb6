"""What a record puts into the index.

Words are indexed as they are written. Their other forms are worked out when a query is run, so better rules
of inflection take effect on an existing store at once.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import filterfalse

from mappings.model import NAME_ELEMENTS, Record, Statement
from pipelines.store.authorities.kin import search_names
from pipelines.store.connection import Store
from pipelines.store.search import marks
from pipelines.store.search.clauses import COLUMN_OF
from pipelines.store.search.headings import filing_key
from pipelines.store.search.inflection import stop_words
from pipelines.store.search.persons import marks_of_person
from pipelines.store.search.udc import udc_marks
from pipelines.store.search.words import folded, words_of

COLUMNS = ("tagged", *dict.fromkeys(COLUMN_OF.values()))

_DATE = re.compile(r"(?<![\dX-])(\d{2,4})X*(?:-(\d\d)(?:-(\d\d))?)?")
_LONGEST_SPAN = 200
# A body's names recur on every page of its site.
_folded_name = lru_cache(maxsize=4096)(folded)


def terms_of(store: Store, record: Record, facets: list[tuple[str, str]]) -> dict[str, str]:
    """The terms of each column, parted by spaces."""
    values: dict[str, list[str]] = {column: [] for column in COLUMNS}
    for found in record.description.statements:
        if column := COLUMN_OF.get(found.element):
            values[column] += _texts(store, found)
    values["identifier"].append(folded(_without_scheme(record.description.url)))
    values["notes"].append((record.description.date or "").lstrip("[")[:4])
    terms = {column: f" {marks.GAP} ".join(dict.fromkeys(texts)) for column, texts in values.items()}
    text = filterfalse(stop_words().__contains__, words_of(record.description.text))
    return terms | {"tagged": f" {marks.TEXT}".join([" ".join(sorted(set(_marks(record, facets)))), *text])}


def date_digits(date: str | None) -> list[str]:
    """The known digits of a date, and for a span every year in it."""
    ends = ["".join(parts) for parts in _DATE.findall(date or "")]
    if len(ends) == 2 and min(map(len, ends)) >= 4:
        first, last = (int(end[:4]) for end in ends)
        ends += [f"{year:04}" for year in range(first + 1, min(last, first + _LONGEST_SPAN))]
    return ends


def _texts(store: Store, found: Statement) -> Iterable[str]:
    if found.heading:
        return map(_folded_name, (found.value, found.heading.display, *search_names(store, found.heading.id)))
    return [folded(_without_scheme(found.value) if found.scheme == "URL" else found.value)]


def _without_scheme(url: str) -> str:
    return url.split("://", 1)[-1].removeprefix("www.")


def _marks(record: Record, facets: list[tuple[str, str]]) -> Iterator[str]:
    yield marks.ANY
    if record.is_deleted:
        yield marks.DELETED
    elif record.approved:
        yield marks.APPROVED
    yield marks.mark("id", record.id)
    yield marks.letter_mark(filing_key(record.description.title or ""))
    yield from (marks.mark(*pair) for pair in facets)
    for digits in date_digits(record.description.date):
        yield from (marks.date_mark(digits[:step]) for step in marks.DATE_STEPS)
    for found in record.description.statements:
        yield from _marks_of(found)


def _marks_of(found: Statement) -> Iterable[str]:
    if found.element == "title":
        return [marks.mark("title", folded(found.value))]
    if found.element == "type" or (found.element == "format" and found.qualifier != "extent"):
        return (marks.mark(f"{found.element} word", word) for word in words_of(found.value))
    if found.scheme in ("ISBN", "ISSN"):
        return filter(None, [marks.number_mark(found.value)])
    if found.scheme == "UDC":
        return udc_marks(found.value)
    if found.element in (*NAME_ELEMENTS, "subject") and found.kind not in ("body", "meeting"):
        return marks_of_person(found.value) if ", " in found.value else ()
    return ()
