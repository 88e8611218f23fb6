"""Running a query: one page of records with their facets, or all the matches as a stream."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from mappings.model import Record
from pipelines.store import records, review
from pipelines.store.connection import Store, to_json
from pipelines.store.search import counting, ranking, sorting
from pipelines.store.search.clauses import Clause
from pipelines.store.search.directory import Count
from pipelines.store.search.expressions import MATCHES, Expressions
from pipelines.store.search.facets import FACETS
from pipelines.store.search.forgiving import Reading
from pipelines.store.search.syntax import parse
from pipelines.store.search.visibility import Visibility

Sort = Literal["relevance", "added", "date", "oldest", "title"]

_STREAM_PAGE = 5000


@dataclass(frozen=True)
class Results:
    total: int
    records: list[Record]
    facets: dict[str, list[Count]]
    approximate: bool
    """The facets' counts are estimates."""
    is_total_estimated: bool = False


def search(
    store: Store,
    query: Clause | Reading,
    visibility: Visibility = Visibility.SHOWN,
    *,
    sort: Sort = "relevance",
    offset: int = 0,
    limit: int = 20,
    facets: Sequence[str] = FACETS,
    facet_limit: int = 10,
    may_estimate: bool = False,
) -> Results:
    """`may_estimate` spares counting a very long list."""
    if isinstance(query, Reading):
        clause, typed, expressions = query.clause, query.typed, query.expressions
    else:
        clause, typed, expressions = query, query, Expressions(store)
    expression = expressions.visible(clause, visibility)
    total, sample, is_estimate = tally = counting.tally(store, clause, expression, visibility, may_estimate)
    page = range(total)[offset : offset + limit]
    if not page:
        numbers = []
    elif sort in sorting.ORDERS:
        numbers = sorting.sorted_page(store, expression, sort, page, tally)
    else:
        steps = ranking.steps(typed, clause) if sort == "relevance" else []
        since = _ranked_since(tally)
        narrower = (
            (expressions.visible(step.clause, visibility), 0 if step.is_rare else since) for step in steps
        )
        numbers = _ranked(store, expression, narrower, page)
    listed = counting.facet_counts(store, clause, sample, total, facets, facet_limit)
    found = list(records.by_numbers(store, numbers))
    return Results(total, found, listed, total > counting.EXACT_UP_TO, is_estimate)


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


def _ranked_since(tally: counting.Tally) -> int:
    """Of a very long list only the newest part is ranked: from this row on."""
    older = max(1 - counting.RANKED_UP_TO / tally.total, 0)
    return tally.sample[int(older * len(tally.sample))] if older else 0


def _ranked(store: Store, expression: str, steps: Iterator[tuple[str, int]], page: range) -> list[int]:
    """Step by step, shorter titles first; then whatever is left, the newest first."""
    start, end = page.start, page.stop
    best: dict[int, None] = {}
    query = (
        f"SELECT record FROM search_entries WHERE record IN (SELECT rowid FROM {MATCHES} AND rowid >= :since)"
        f" ORDER BY title_length, record DESC LIMIT {end}"
    )
    for step, since in steps:
        best |= dict.fromkeys(store.column(query, {"expression": step, "since": since}))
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
