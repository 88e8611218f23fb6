"""Finding records by their topic."""

from pipelines.store.connection import Store
from pipelines.store.sources import Source


def maybe_under_other_topic(store: Store, source: Source) -> list[int]:
    """Row numbers of the source's records. An edit may hide the topic that a record's captures carry."""
    return store.column(
        "SELECT n FROM records WHERE source_name = ? AND (topic IS NOT ?"
        " OR EXISTS (SELECT 1 FROM edits WHERE record = records.n AND changes -> 'topic' IS NOT NULL))",
        [source.name, source.topic],
    )
