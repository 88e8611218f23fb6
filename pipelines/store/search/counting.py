"""Counting a query's matches, and the values of their facets."""

from collections import Counter
from collections.abc import Sequence
from heapq import nsmallest

from pipelines.store.connection import Store, read_json, to_json
from pipelines.store.search.clauses import AllOf, Clause, Marked, leaves
from pipelines.store.search.directory import Count, catalogue_size
from pipelines.store.search.expressions import MATCHES
from pipelines.store.search.visibility import Visibility

# Up to this many matches, facets are counted and ranking is done over all of them.
EXACT_UP_TO = 5000

_SAMPLE = 2000
# Handing a row to Python costs more than finding it, so of a long list only every seventh is.
_STRIDE = 7


def count_and_sample(
    store: Store, clause: Clause, expression: str, visibility: Visibility
) -> tuple[int, list[int]]:
    """The number of matches; and all of them if they are few, or else some from every part of the store."""
    if clause == AllOf() and (total := catalogue_size(store, visibility)) > EXACT_UP_TO:
        return total, _sample_of_all(store, total, visibility)
    values = {"expression": expression}
    first = store.column(f"SELECT rowid FROM {MATCHES} LIMIT {EXACT_UP_TO + 1}", values)
    if len(first) <= EXACT_UP_TO:
        return len(first), first
    query = f"SELECT count(*), json_group_array(rowid) FILTER (WHERE rowid % {_STRIDE} = 0) FROM {MATCHES}"
    total, listed = store.execute(query, values).fetchone()
    numbers = read_json(listed) or first
    return total, numbers[:: len(numbers) // _SAMPLE + 1]


def facet_counts(
    store: Store, clause: Clause, sample: list[int], total: int, facets: Sequence[str], limit: int
) -> dict[str, list[Count]]:
    """The commonest values of each facet, their counts scaled from the sample to the total."""
    if not facets:
        return {}
    # As bytes, since only the few values that are listed need decoding.
    lines = store.value(
        "SELECT CAST(group_concat(facets, char(10)) AS BLOB)"
        " FROM json_each(?) CROSS JOIN search_entries ON record = value",
        [to_json(sample)],
    )
    tallies: dict[bytes, list[tuple[int, bytes]]] = {facet.encode(): [] for facet in (*facets, "udc")}
    for line, count in Counter((lines or b"").split(b"\n")).items():
        facet, _, value = line.partition(b":")
        if facet in tallies:
            tallies[facet].append((-count, value))
    opened = _chosen_class(clause).encode(errors="replace")
    tallies[b"udc"] = [tally for tally in tallies[b"udc"] if tally[1][:-1] == opened]
    return {
        facet: [
            Count(value.decode(), round(-count * total / len(sample)))
            for count, value in nsmallest(limit, tallies[facet.encode()])
        ]
        for facet in facets
    }


def _sample_of_all(store: Store, total: int, visibility: Visibility) -> list[int]:
    last = store.value("SELECT max(record) FROM search_entries")
    seen = "1" if visibility is Visibility.ALL else visibility.value
    query = f"SELECT record FROM json_each(?) CROSS JOIN search_entries ON record = value WHERE {seen}"
    return store.column(query, [to_json(list(range(1, last + 1, total // _SAMPLE + 1)))])


def _chosen_class(clause: Clause) -> str:
    """The UDC facet lists the classes directly under this one."""
    pairs = (leaf.chosen for leaf in leaves(clause) if isinstance(leaf, Marked) and leaf.chosen)
    return max((value for facet, value in pairs if facet == "udc"), key=len, default="")
