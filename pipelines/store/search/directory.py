"""The directory: every value of a facet, with the exact number of its records."""

from typing import NamedTuple

from pipelines.store.connection import Store
from pipelines.store.search.clauses import QueryError
from pipelines.store.search.facets import DIRECTORY_FACETS
from pipelines.store.search.visibility import Visibility

_ORDERS = {"udc": "value", "year": "value DESC"}
_LAST_ROW = 2**62


class Count(NamedTuple):
    value: str
    count: int  # type: ignore[assignment]  # hides tuple.count, which has no use here


def directory(
    store: Store,
    facet: str,
    visibility: Visibility = Visibility.SHOWN,
    *,
    under: str = "",
    limit: int = 100,
    offset: int = 0,
) -> list[Count]:
    """The most used values first; classes and years in their own order. `under` is a UDC class to open."""
    order = _ORDERS.get(facet, f"{visibility.value} DESC, value")
    rows = store.execute(
        f"SELECT value, {visibility.value} {_entries(facet, visibility)} ORDER BY {order} LIMIT ? OFFSET ?",
        [facet, under, limit, min(offset, _LAST_ROW)],
    )
    return [Count(*row) for row in rows]


def directory_size(
    store: Store, facet: str, visibility: Visibility = Visibility.SHOWN, *, under: str = ""
) -> int:
    return int(store.value(f"SELECT count(*) {_entries(facet, visibility)}", [facet, under]))


def catalogue_size(store: Store, visibility: Visibility) -> int:
    return int(store.value(f"SELECT {visibility.value} FROM search_counts WHERE facet = 'all'") or 0)


def _entries(facet: str, visibility: Visibility) -> str:
    if facet not in DIRECTORY_FACETS:
        raise QueryError("unknown-field", facet)
    parent = "substr(value, 1, length(value) - 1)" if facet == "udc" else "''"
    return f"FROM search_counts WHERE facet = ? AND {parent} = ? AND {visibility.value} > 0"
