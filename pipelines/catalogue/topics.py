"""Moving a source's records to another topic."""

from pipelines.catalogue.revisions import refresh
from pipelines.store.connection import Store
from pipelines.store.sources import Source

_BATCH = 200


def apply_topic(store: Store, source: Source) -> None:
    """Gives a source's records its topic, which an incremental harvest would bring only to changed ones."""
    numbers = store.column(
        "SELECT n FROM records WHERE source_name = ? AND topic IS NOT ?", [source.name, source.topic]
    )
    for start in range(0, len(numbers), _BATCH):
        with store.transaction():
            for number in numbers[start : start + _BATCH]:
                if store.execute(
                    "UPDATE captures SET capture = json_set(capture, '$.topic', ?)"
                    " WHERE record = ? AND capture ->> 'source_name' = ?",
                    [source.topic, number, source.name],
                ).rowcount:
                    refresh(store, number)
