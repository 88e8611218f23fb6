"""The topics that captures carry."""

from pipelines.store.connection import Store
from pipelines.store.sources import Source


def under_other_topic(store: Store, source: Source) -> list[int]:
    """The row numbers of the source's records whose captures have another topic than the source."""
    return store.column(
        "SELECT DISTINCT record FROM records JOIN captures ON record = records.n WHERE source_name = :name"
        " AND capture ->> 'source_name' = :name AND capture ->> 'topic' IS NOT :topic",
        {"name": source.name, "topic": source.topic},
    )


def set_topic(store: Store, record: int, source: Source) -> None:
    store.execute(
        "UPDATE captures SET capture = json_set(capture, '$.topic', ?)"
        " WHERE record = ? AND capture ->> 'source_name' = ?",
        [source.topic, record, source.name],
    )
