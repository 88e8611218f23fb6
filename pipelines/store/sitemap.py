"""The public records, in parts that keep their members from one day to the next."""

from pipelines.store.connection import Store
from pipelines.store.records import IS_SHOWN

_PUBLIC = f"{IS_SHOWN} AND (approved OR NOT :approved_only)"


def parts(store: Store, size: int, approved_only: bool) -> list[tuple[int, str]]:
    """The number of each part that has a record, and when one of its records was last touched."""
    query = f"SELECT n / :size + 1, max(touched) FROM records WHERE {_PUBLIC} GROUP BY 1"
    return list(map(tuple, store.execute(query, {"size": size, "approved_only": approved_only})))


def records_in(store: Store, part: int, size: int, approved_only: bool) -> list[tuple[str, str]]:
    """The id of each record, and when it last changed."""
    query = f"SELECT id, changed FROM records WHERE n >= :start AND n < :end AND {_PUBLIC} ORDER BY n"
    values = {"start": (part - 1) * size, "end": part * size, "approved_only": approved_only}
    return list(map(tuple, store.execute(query, values)))
