"""Many items in one transaction, in which one that breaks a stage costs only itself."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from pipelines.store.connection import Store

Item = TypeVar("Item")
Result = TypeVar("Result")


def apply_each(
    store: Store,
    items: Sequence[Item],
    work: Callable[[Item], Result],
    on_fault: Callable[[Item, Exception], Result],
) -> list[Result]:
    """Gives one result an item. `work` may be done twice, and so must change nothing but the store."""

    def alone(item: Item) -> Result:
        try:
            with _undoable(store):
                return work(item)
        except Exception as error:
            if _is_fatal(error):
                raise
            return on_fault(item, error)

    with store.transaction():
        try:
            # A savepoint makes FTS5 write out its terms, so only a batch in trouble gets one an item.
            with _undoable(store):
                return [work(item) for item in items]
        except Exception as error:
            if _is_fatal(error):
                raise
        return [alone(item) for item in items]


def _is_fatal(error: Exception) -> bool:
    """A full disk or a damaged store is no fault of one item."""
    is_of_the_item = isinstance(error, sqlite3.IntegrityError | sqlite3.DataError | sqlite3.ProgrammingError)
    return isinstance(error, sqlite3.Error) and not is_of_the_item


@contextmanager
def _undoable(store: Store) -> Iterator[None]:
    store.execute("SAVEPOINT batch")
    try:
        yield
    except Exception as error:
        if not _is_fatal(error):
            store.execute("ROLLBACK TO batch")
            store.execute("RELEASE batch")
        raise
    store.execute("RELEASE batch")
