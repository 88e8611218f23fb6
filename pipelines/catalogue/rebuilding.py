"""Deriving every record again. The reading can be spread over processes, while one does the writing."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from pipelines.catalogue.revisions import Revision, commit, revise
from pipelines.catalogue.settling import settle
from pipelines.store import captures, records, sites
from pipelines.store.connection import Store

Result = TypeVar("Result")
Reading = Callable[[Store, list[int]], Result]
"""Works something out for a batch of records, and writes nothing."""
Spread = Callable[[Reading[Any], Iterable[list[int]]], Iterable[Any]]
"""Does a reading for each batch on other connections, and gives the results in order."""

_BATCH = 100


def rebuild(store: Store, spread: Spread | None = None) -> Iterator[bool]:
    """Yields, for each record, whether its content changed."""
    store.remember_cataloguing()
    for _ in _in_batches(store, _stale_marks, captures.set_marks, spread):
        pass
    sites.mark_all_stale(store)
    settle(store)
    yield from _in_batches(store, _revisions, commit, spread)


def _stale_marks(store: Store, batch: list[int]) -> list[tuple[int, str]]:
    """Another release may have marked a template's values differently."""
    return [marks for number in batch for marks in captures.stale_marks(store, number)]


def _revisions(store: Store, batch: list[int]) -> list[Revision]:
    return [revise(store, n, final=True, rederive=True) for n in batch if records.exists(store, n)]


def _in_batches(
    store: Store, read: Reading[list[Any]], write: Callable[[Store, Any], Result], spread: Spread | None
) -> Iterator[Result]:
    """What was read before another program wrote to the store is read again, under the lock."""
    numbers = records.all_numbers(store)
    batches = [numbers[start : start + _BATCH] for start in range(0, len(numbers), _BATCH)]
    versions: deque[int] = deque()

    def handed_out() -> Iterator[list[int]]:
        for batch in batches:
            versions.append(store.version_by_others())
            yield batch

    readings = spread(read, handed_out()) if spread else (None for _ in batches)
    for batch, found in zip(batches, readings, strict=True):
        with store.transaction():
            is_stale = found is None or versions.popleft() != store.version_by_others()
            results = [write(store, one) for one in (read(store, batch) if is_stale else found or ())]
        yield from results
