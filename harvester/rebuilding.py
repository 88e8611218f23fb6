"""`rebuild` on every core."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import cache, partial
from pathlib import Path
from typing import Any

from harvester.children import Pool, useful_processes
from mappings.cataloguing import Cataloguing
from pipelines.catalogue import rebuilding
from pipelines.store import records
from pipelines.store.connection import Store

# Fewer are done before a child process has started.
_FEWEST_TO_SHARE = 500


def rebuild(store: Store, processes: int | None = None) -> Iterator[bool]:
    """Yields, for each record, whether its content changed."""
    count = processes or (useful_processes() if records.count(store) >= _FEWEST_TO_SHARE else 1)
    if count == 1:
        yield from rebuilding.rebuild(store)
        return
    with closing(Pool(count)) as pool:

        def spread(read: rebuilding.Reading[Any], batches: Iterable[list[int]]) -> Iterable[Any]:
            return pool.map(partial(_read, store.path, store.cataloguing, read), batches)

        yield from rebuilding.rebuild(store, spread)


def _read(path: Path, cataloguing: Cataloguing, read: rebuilding.Reading[Any], batch: list[int]) -> Any:
    store = _opened(path, cataloguing)
    with store.snapshot():
        return read(store, batch)


@cache
def _opened(path: Path, cataloguing: Cataloguing) -> Store:
    """A child's connection lasts as long as the child."""
    return Store(path, cataloguing)
