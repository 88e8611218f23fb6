"""What the store holds of the pages that a crawl meets."""

from collections.abc import Collection

from pipelines.store.connection import Store, to_json


def has_record(store: Store, addresses: Collection[str]) -> bool:
    query = "SELECT 1 FROM json_each(?) JOIN captures ON address = value WHERE NOT retracted"
    return bool(store.value(query, [to_json(list(addresses))]))


def record_with_other_body(store: Store, key: str, digest: str | None) -> int | None:
    return store.value("SELECT record FROM captures WHERE key = ? AND digest != ?", [key, digest])  # type: ignore[no-any-return]


def is_body_of_another(store: Store, record: int, ties: Collection[int], digest: str | None) -> bool:
    """Whether a published record other than this one has a capture with one of the ties and these bytes."""
    query = (
        "SELECT 1 FROM json_each(?) JOIN ties ON tie = value JOIN captures ON captures.n = ties.capture"
        " JOIN records ON records.n = record"
        " WHERE record != ? AND (settled OR revision > 1) AND captures.digest = ?"
    )
    return bool(store.value(query, [to_json(list(ties)), record, digest]))
