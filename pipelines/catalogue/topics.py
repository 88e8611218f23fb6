"""Moving a source's records to another topic."""

from pipelines.catalogue.editing import each_record
from pipelines.catalogue.revisions import refresh
from pipelines.store import topics
from pipelines.store.connection import Store
from pipelines.store.sources import Source


def apply_topic(store: Store, source: Source) -> None:
    """Gives a source's records its topic, which an incremental harvest would bring only to changed ones.

    A topic that a cataloguer has given to a record stays.
    """

    def move(number: int) -> None:
        topics.set_topic(store, number, source)
        refresh(store, number)

    each_record(store, topics.under_other_topic(store, source), move)
