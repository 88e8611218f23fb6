"""Counting a query's matches, and the values of their facets."""

from collections import Counter
from collections.abc import Sequence
from heapq import nsmallest
from typing import NamedTuple

from pipelines.store.connection import Store, read_json, to_json
from pipelines.store.search.clauses import TRUNCATION, AllOf, Clause, Marked, leaves
from pipelines.store.search.directory import Count, catalogue_size
from pipelines.store.search.expressions import MATCHES
from pipelines.store.search.visibility import Visibility

# Up to this many matches, facets are counted over all of them.
EXACT_UP_TO = 5000
# Up to this many, ranking and sorting see them all.
RANKED_UP_TO = 20_000

# This many more are counted before the total may be estimated.
_COUNTED_ON = 5000
_SAMPLE = 2000
# Handing a row to Python costs more than finding it, so of a long list only every seventh is.
_STRIDE = 7
_STRETCHES = 10


class Tally(NamedTuple):
    total: int
    sample: list[int]
    """All the matches if they are few, or else some from every part of the store, in order."""
    is_estimate: bool = False


def tally(store: Store, clause: Clause, expression: str, visibility: Visibility, may_estimate: bool) -> Tally:
    if clause == AllOf() and (total := catalogue_size(store, visibility)) > EXACT_UP_TO:
        return Tally(total, _sample_of_all(store, total, visibility))
    # A truncated word is gathered anew for each query, so one pass over it is quicker than many short ones.
    if TRUNCATION in expression and (counted := _in_one_pass(store, expression)):
        return counted
    first = store.column(f"SELECT rowid FROM {MATCHES} LIMIT {EXACT_UP_TO + 1}", {"expression": expression})
    if len(first) <= EXACT_UP_TO:
        return Tally(len(first), first)
    most = _COUNTED_ON if may_estimate else None
    count, last, numbers = _stretch(store, expression, first[-1], most)
    total, numbers = len(first) + count, [number for number in first if number % _STRIDE == 0] + numbers
    if count == most:
        return _estimate(store, expression, Tally(total, numbers), last)
    return Tally(total, (numbers or first)[:: len(numbers) // _SAMPLE + 1])


def _in_one_pass(store: Store, expression: str) -> Tally | None:
    """None for a list that is short enough to need every row."""
    total, listed = store.execute(
        f"SELECT count(*), json_group_array(rowid) FILTER (WHERE rowid % {_STRIDE} = 0) FROM {MATCHES}",
        {"expression": expression},
    ).fetchone()
    numbers = read_json(listed)
    return Tally(total, numbers[:: len(numbers) // _SAMPLE + 1]) if total > EXACT_UP_TO and numbers else None


def _stretch(
    store: Store, expression: str, after: int, most: int | None = None, until: int = 2**62
) -> tuple[int, int, list[int]]:
    """How many matches follow a row, the last of them, and a sample."""
    count, last, listed = store.execute(
        f"SELECT count(*), max(n), json_group_array(n) FILTER (WHERE n % {_STRIDE} = 0)"
        f" FROM (SELECT rowid AS n FROM {MATCHES} AND rowid > :after AND rowid <= :until LIMIT :most)",
        {"expression": expression, "after": after, "until": until, "most": most or -1},
    ).fetchone()
    return count, last, read_json(listed)


def _estimate(store: Store, expression: str, counted: Tally, last: int) -> Tally:
    """Counts on in evenly spread stretches of the store, together half as long as the counted part."""
    rest = store.value("SELECT max(record) FROM search_entries") - last
    step = max(-(-rest // _STRETCHES), 1)
    width = min(max(last // (2 * _STRETCHES), 1), step)
    found = [
        _stretch(store, expression, start, until=start + width) for start in range(last, last + rest, step)
    ]
    scale = step / width
    total = counted.total + round(sum(count for count, _, _ in found) * scale)
    later = [number for _, _, numbers in found for number in numbers]
    sample = _thinned(counted.sample, counted.total / total) + _thinned(later, 1 - counted.total / total)
    return Tally(total, sample or [last], is_estimate=scale > 1)


def _thinned(numbers: list[int], share: float) -> list[int]:
    """This share of a whole sample, with some taken twice if there are too few."""
    wanted = round(_SAMPLE * share) if numbers else 0
    return [numbers[at * len(numbers) // wanted] for at in range(wanted)]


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
