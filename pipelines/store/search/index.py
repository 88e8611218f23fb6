"""Keeping the search index in step with the records.

Words are indexed as they are written. Their other forms are worked out when a query is run, so better rules
of inflection take effect on an existing store at once.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from mappings.model import Record, Statement
from pipelines.store.authorities.kin import search_names
from pipelines.store.connection import Store
from pipelines.store.search import changes, marks
from pipelines.store.search.clauses import COLUMN_OF
from pipelines.store.search.facets import DIRECTORY_FACETS, facets_of
from pipelines.store.search.words import folded, words_of

_COLUMNS = tuple(dict.fromkeys(COLUMN_OF.values()))

# Unicode puts є, і and ї after я.
_ALPHABET = str.maketrans({"є": "е\u04ff", "і": "и\u04fe", "ї": "и\u04ff"})
_TITLE_SORTED_BY = 24
_DATE = re.compile(r"(?<![\dX-])(\d{2,4})X*(?:-(\d\d)(?:-(\d\d))?)?")
_LONGEST_SPAN = 200
# A body's names recur on every page of its site.
_folded_name = lru_cache(maxsize=4096)(folded)


def index_record(store: Store, number: int, record: Record) -> None:
    """Call inside the transaction that writes the record."""
    _forget(store, number)
    shown = not record.is_deleted
    approved = shown and record.approved
    facets = facets_of(record)
    title = folded(record.description.title or "")
    dates = _date_digits(record.description.date or "")
    store.execute(
        "INSERT INTO search_entries VALUES (?, ?, ?, ?, ?, ?, ?)",
        [
            number, shown, approved, len(title), title[:_TITLE_SORTED_BY].translate(_ALPHABET) or None,
            min(dates, default=None), "\n".join(map(":".join, facets)),
        ],
    )  # fmt: skip
    _count(store, facets, 1, shown, approved)
    store.execute(
        f"INSERT INTO search_text (rowid, {', '.join(_COLUMNS)}, marks) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [number, *_columns(store, record), " ".join(set(_marks(record, facets, dates)))],
    )
    changes.note_record(store, number, record)


def drop_record(store: Store, number: int) -> None:
    """Call before the record's row is deleted."""
    _forget(store, number)
    changes.note_dropped(store, number)


def _forget(store: Store, number: int) -> None:
    old = store.execute("SELECT * FROM search_entries WHERE record = ?", [number]).fetchone()
    if old:
        facets = (line.partition(":")[::2] for line in old["facets"].split("\n"))
        _count(store, facets, -1, -old["shown"], -old["approved"])
        store.execute("DELETE FROM search_entries WHERE record = ?", [number])
        store.execute("DELETE FROM search_text WHERE rowid = ?", [number])


def _count(store: Store, facets: Iterable[tuple[str, str]], held: int, shown: int, approved: int) -> None:
    counted = [("all", ""), *(pair for pair in facets if pair[0] in DIRECTORY_FACETS)]
    store.conn.executemany(
        "INSERT INTO search_counts VALUES (?1, ?2, ?3, ?4, ?5)"
        " ON CONFLICT DO UPDATE SET held = held + ?3, shown = shown + ?4, approved = approved + ?5",
        [(*pair, held, shown, approved) for pair in counted],
    )


def _columns(store: Store, record: Record) -> list[str]:
    values: dict[str, list[str]] = {column: [] for column in _COLUMNS}
    for found in record.description.statements:
        if column := COLUMN_OF.get(found.element):
            values[column] += _texts(store, found)
    values["identifier"].append(folded(_without_scheme(record.description.url)))
    values["notes"].append((record.description.date or "").lstrip("[")[:4])
    return [f" {marks.GAP} ".join(dict.fromkeys(texts)) for texts in values.values()]


def _texts(store: Store, found: Statement) -> Iterable[str]:
    if found.heading:
        return map(_folded_name, (found.value, found.heading.display, *search_names(store, found.heading.id)))
    return [folded(_without_scheme(found.value) if found.scheme == "URL" else found.value)]


def _without_scheme(url: str) -> str:
    return url.split("://", 1)[-1].removeprefix("www.")


def _marks(record: Record, facets: list[tuple[str, str]], dates: list[str]) -> Iterator[str]:
    yield marks.ANY
    if record.is_deleted:
        yield marks.DELETED
    elif record.approved:
        yield marks.APPROVED
    yield marks.mark("id", record.id)
    yield from (marks.mark(*pair) for pair in facets)
    yield from (marks.date_mark(digits[:step]) for digits in dates for step in marks.DATE_STEPS)
    for found in record.description.statements:
        if found.element == "title":
            yield marks.mark("title", folded(found.value))
        elif found.element == "type" or (found.element == "format" and found.qualifier != "extent"):
            yield from (marks.mark(f"{found.element} word", word) for word in words_of(found.value))
        elif found.scheme in ("ISBN", "ISSN") and (number := marks.number_mark(found.value)):
            yield number


def _date_digits(date: str) -> list[str]:
    """The known digits of a date, and for a span every year in it."""
    ends = ["".join(parts) for parts in _DATE.findall(date)]
    if len(ends) == 2 and min(map(len, ends)) >= 4:
        first, last = (int(end[:4]) for end in ends)
        ends += [f"{year:04}" for year in range(first + 1, min(last, first + _LONGEST_SPAN))]
    return ends
