"""The directory of records that have no UDC number, by the class that is suggested for each."""

from pipelines.store.connection import Store
from pipelines.store.search.directory import Count
from pipelines.store.search.visibility import Visibility

# Below this a suggestion would more often mislead a reader than help.
LEAST_SCORE = 0.3


def exist(store: Store, visibility: Visibility) -> bool:
    return bool(store.value(f"SELECT 1 {_rows(visibility)} LIMIT 1", [""]))


def classes(store: Store, visibility: Visibility) -> dict[Count, list[Count]]:
    """Each main class with its divisions."""
    rows = store.execute(f"SELECT substr(value, 1, 2), count(*) {_rows(visibility)} GROUP BY 1", [""])
    by_class: dict[str, list[Count]] = {}
    for number, count in rows:
        by_class.setdefault(number[0], []).append(Count(number, count))
    return {
        Count(main, sum(one.count for one in below)): [one for one in below if one.value[1:].isdigit()]
        for main, below in by_class.items()
    }


def count_under(store: Store, number: str, visibility: Visibility) -> int:
    return int(store.value(f"SELECT count(*) {_rows(visibility)}", [number]))


def under(store: Store, number: str, visibility: Visibility, limit: int, offset: int) -> list[int]:
    """Row numbers, the surest first."""
    query = f"SELECT record {_rows(visibility)} ORDER BY score DESC, record LIMIT ?2 OFFSET ?3"
    return store.column(query, [number, limit, offset])


def _rows(visibility: Visibility) -> str:
    return (
        "FROM suggestions CROSS JOIN search_entries USING (record)"
        " WHERE place = 0 AND scheme = 'UDC' AND value >= ?1 AND value < ?1 || '~'"
        f" AND score >= {LEAST_SCORE} AND {'1' if visibility is Visibility.ALL else visibility.value}"
        " AND NOT instr(char(10) || facets, char(10) || 'udc:')"
    )
