"""The queue of records that a change to the authority file has touched."""

from collections.abc import Iterable

from pipelines.store.connection import Store, to_json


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


def is_pending(store: Store) -> bool:
    return bool(store.value("SELECT 1 FROM relinking"))


def take(store: Store, limit: int) -> list[int]:
    """Takes records off the queue. Call it in the transaction that updates them."""
    return store.column(
        "DELETE FROM relinking WHERE record IN (SELECT record FROM relinking LIMIT ?) RETURNING record",
        [limit],
    )
