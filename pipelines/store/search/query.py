"""Running a query: one page of records with their facets, or all the matches as a stream."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from mappings.model import Record
from pipelines.store import records, review
from pipelines.store.connection import Store, to_json
from pipelines.store.search import counting, ranking
from pipelines.store.search.clauses import Clause
from pipelines.store.search.directory import Count
from pipelines.store.search.expressions import MATCHES, Expressions
from pipelines.store.search.facets import FACETS
from pipelines.store.search.syntax import parse
from pipelines.store.search.visibility import Visibility

Sort = Literal["relevance", "added", "date", "oldest", "title"]

_STREAM_PAGE = 5000
_ENTRIES = (
    "search_text CROSS JOIN search_entries ON record = search_text.rowid WHERE search_text MATCH :expression"
)
_ORDERS = {"date": "date DESC", "oldest": "date NULLS LAST", "title": "search_entries.title NULLS LAST"}


@dataclass(frozen=True)
class Results:
    total: int
    records: list[Record]
    facets: dict[str, list[Count]]
    approximate: bool
    """The facets' counts are estimates, and each step of the ranking saw only its newest matches."""


def search(
    store: Store,
    clause: Clause,
    visibility: Visibility = Visibility.SHOWN,
    *,
    sort: Sort = "relevance",
    offset: int = 0,
    limit: int = 20,
    facets: Sequence[str] = FACETS,
    facet_limit: int = 10,
) -> Results:
    expressions = Expressions(store)
    expression = expressions.visible(clause, visibility)
    total, sample = counting.count_and_sample(store, clause, expression, visibility)
    page = range(total)[offset : offset + limit]
    if not page:
        numbers = []
    elif sort in _ORDERS:
        numbers = _sorted(store, expression, _ORDERS[sort], page)
    else:
        steps = ranking.steps(clause) if sort == "relevance" else iter(())
        numbers = _ranked(store, expression, map(expressions.of, steps), page, total)
    listed = counting.facet_counts(store, clause, sample, total, facets, facet_limit)
    return Results(total, list(records.by_numbers(store, numbers)), listed, total > counting.EXACT_UP_TO)


def matching(store: Store, query: str | Clause, visibility: Visibility = Visibility.ALL) -> Iterator[int]:
    """The row numbers of all matches, in the order of entry. No read stays open between pages."""
    expression = Expressions(store).visible(parse(query) if isinstance(query, str) else query, visibility)

    def stream() -> Iterator[int]:
        last = 0
        sql = f"SELECT rowid FROM {MATCHES} AND rowid > :last ORDER BY rowid LIMIT {_STREAM_PAGE}"
        while page := store.column(sql, {"expression": expression, "last": last}):
            yield from page
            last = page[-1]

    return stream()


def to_review(store: Store, clause: Clause) -> list[int]:
    """The row numbers of the matches that are in the review queue, the oldest first."""
    waiting = set(review.queue_numbers(store))
    return [number for number in matching(store, clause) if number in waiting]


def _sorted(store: Store, expression: str, order: str, page: range) -> list[int]:
    return store.column(
        f"SELECT record FROM {_ENTRIES} ORDER BY {order}, record DESC LIMIT :count OFFSET :start",
        {"expression": expression, "count": len(page), "start": page.start},
    )


def _ranked(store: Store, expression: str, steps: Iterator[str], page: range, total: int) -> list[int]:
    """Step by step, shorter titles first; then whatever is left, the newest first."""
    start, end = page.start, page.stop
    best: dict[int, None] = {}
    # FTS5 reads forwards faster than backwards.
    newest = f"ORDER BY rowid DESC LIMIT {counting.EXACT_UP_TO}" if total > counting.EXACT_UP_TO else ""
    query = (
        f"SELECT record FROM search_entries WHERE record IN (SELECT rowid FROM {MATCHES} {newest})"
        " ORDER BY title_length, record DESC"
    )
    for step in steps:
        best |= dict.fromkeys(store.column(query, {"expression": f"{step} AND {expression}"}))
        if len(best) >= end:
            return list(best)[start:end]
    skipped = max(start - len(best), 0)
    rest = store.column(
        f"SELECT rowid FROM {MATCHES} AND +rowid NOT IN (SELECT value FROM json_each(:best))"
        " ORDER BY rowid DESC LIMIT :count OFFSET :skipped",
        {
            "expression": expression,
            "best": to_json(list(best)),
            "count": end - len(best) - skipped,
            "skipped": skipped,
        },
    )
    return list(best)[start:] + rest
