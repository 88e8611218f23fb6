"""Moving a source's records to another topic."""

from dataclasses import replace

from pipelines.catalogue.editing import each_record
from pipelines.catalogue.revisions import refresh
from pipelines.store import captures, topics
from pipelines.store.connection import Store
from pipelines.store.sources import Source


def apply_topic(store: Store, source: Source) -> None:
    """Gives a source's records its topic, which an incremental harvest would bring only to changed ones.

    A topic that a cataloguer has given to a record stays.
    """

    def move(number: int) -> None:
        for held in captures.held_by_record(store, number):
            if held.capture.source_name == source.name and held.capture.topic != source.topic:
                captures.rewrite(store, held.n, replace(held.capture, topic=source.topic))
        refresh(store, number)

    each_record(store, topics.maybe_under_other_topic(store, source), move)
