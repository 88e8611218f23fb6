"""A page of the matches in the order of their dates or titles."""

from pipelines.store.connection import Store, to_json
from pipelines.store.search import counting, marks
from pipelines.store.search.clauses import QueryError
from pipelines.store.search.expressions import any_of
from pipelines.store.search.periods import period

ORDERS = {"date": "date DESC", "oldest": "date NULLS LAST", "title": "search_entries.title NULLS LAST"}

_WITHIN = {"date": "date >= :edge", "oldest": "date <= :edge", "title": "search_entries.title <= :edge"}
_SPARE = 5


def sorted_page(store: Store, expression: str, sort: str, page: range, tally: counting.Tally) -> list[int]:
    """A very long list is read only up to an edge, which its sample shows to lie past the page."""

    def read(expression: str, test: str = "1", edge: str = "") -> list[int]:
        return store.column(
            "SELECT record FROM search_text CROSS JOIN search_entries ON record = search_text.rowid"
            f" WHERE search_text MATCH :expression AND {test}"
            f" ORDER BY {ORDERS[sort]}, record DESC LIMIT :count OFFSET :start",
            {"expression": expression, "edge": edge, "count": len(page), "start": page.start},
        )

    if tally.total > counting.RANKED_UP_TO and (edge := _edge(store, sort, page, tally)):
        narrowed = f"{any_of(_marks_up_to(store, sort, edge))} AND {expression}"
        if len(found := read(narrowed, _WITHIN[sort], edge)) == len(page):
            return found
    return read(expression)


def _edge(store: Store, sort: str, page: range, tally: counting.Tally) -> str | None:
    edge: str | None = store.value(
        f"SELECT {'title' if sort == 'title' else 'date'} FROM json_each(?) CROSS JOIN search_entries"
        f" ON record = value ORDER BY {ORDERS[sort]} LIMIT 1 OFFSET ?",
        [to_json(tally.sample), 2 * page.stop * len(tally.sample) // tally.total + _SPARE],
    )
    return edge


def _marks_up_to(store: Store, sort: str, edge: str) -> list[str]:
    """Every record on the near side of the edge bears one of these."""
    if sort == "title":
        query = "SELECT term FROM search_dictionary WHERE term >= ? AND term <= ?"
        return store.column(query, [marks.letter_mark(""), marks.letter_mark(edge)])
    month = "-".join(filter(None, (edge[:4], edge[4:6])))
    try:
        span = period(f"{month}.." if sort == "date" else f"..{edge[:4]}")
    except QueryError:
        return [marks.ANY]
    # A date that is known only to its century or decade sorts before the years in it.
    vague = [marks.date_mark(edge[:step]) for step in marks.DATE_STEPS[:2] if sort == "oldest"]
    return [*span.marks, *vague]
