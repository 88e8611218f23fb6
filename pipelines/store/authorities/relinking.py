"""Bringing the catalogue into line with the authority file.

A change queues the records that it touches in its own transaction, and each leaves the queue in the one that
updates it. So work cut short by a crash is done by the next call of `catch_up`.
"""

from collections.abc import Callable, Iterable

from pipelines.store.connection import Store, to_json

_BATCH = 200


def queue_names(store: Store, keys: Iterable[str]) -> None:
    store.execute(
        "INSERT OR IGNORE INTO relinking"
        " SELECT record FROM name_uses WHERE key IN (SELECT value FROM json_each(?))",
        [to_json(list(keys))],
    )


def queue_linked(store: Store, authority_ids: Iterable[str]) -> None:
    store.execute(
        "INSERT OR IGNORE INTO relinking SELECT record FROM linked_records"
        " WHERE id IN (SELECT value FROM json_each(?))",
        [to_json(list(authority_ids))],
    )


def queue_site(store: Store, key: str) -> None:
    # "0" and "@" are the characters after "/" and "?".
    store.execute(
        "INSERT OR IGNORE INTO relinking SELECT n FROM records WHERE url_key = ?1"
        " OR (url_key > ?1 || '/' AND url_key < ?1 || '0') OR (url_key > ?1 || '?' AND url_key < ?1 || '@')",
        [key],
    )


def catch_up(store: Store, on_progress: Callable[[int], None] = lambda _: None) -> int:
    """Updates the queued records, and returns how many of them changed."""
    changed = 0
    while store.value("SELECT 1 FROM relinking"):
        # Imported here, since the crosswalks are slow to load and most calls find nothing to do.
        from pipelines.store.revisions import refresh

        with store.transaction():
            batch = store.column(
                f"DELETE FROM relinking WHERE record IN (SELECT record FROM relinking LIMIT {_BATCH})"
                " RETURNING record"
            )
            # `rederive` reaches the search index, which holds names that the record itself does not.
            changed += sum(refresh(store, number, final=True, rederive=True) for number in batch)
        on_progress(changed)
    return changed
