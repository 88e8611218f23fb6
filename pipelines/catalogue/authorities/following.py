"""Bringing the catalogue into line with the authority file.

A change queues the records that it touches in its own transaction, and each leaves the queue in the one that
updates it. So work cut short by a crash is done by the next call of `catch_up`.
"""

from collections.abc import Callable

from pipelines.store.authorities import relinking
from pipelines.store.connection import Store

_BATCH = 200


def catch_up(store: Store, on_progress: Callable[[int], None] = lambda _: None) -> int:
    """Updates the queued records, and returns how many of them changed."""
    changed = 0
    while relinking.is_pending(store):
        # Imported here, since the crosswalks are slow to load and most calls find nothing to do.
        from pipelines.catalogue.revisions import refresh

        with store.transaction():
            batch = relinking.take(store, _BATCH)
            # `rederive` reaches the search index, which holds names that the record itself does not.
            changed += sum(refresh(store, number, final=True, rederive=True) for number in batch)
        on_progress(changed)
    return changed
