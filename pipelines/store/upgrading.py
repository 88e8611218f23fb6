"""The part of an upgrade from format 1 that SQL cannot do: each record's doubts, and its search index.

It goes in batches, each with its place, so after a kill the next command goes on where this one stopped.
"""

import logging
from dataclasses import replace

from mappings.model import ELEMENTS, Description
from pipelines.store import examples, records
from pipelines.store.connection import UPGRADING, Store
from pipelines.store.packing import pack_json
from pipelines.store.review import Concern
from pipelines.store.search.index import index_record, merge_segments

_BATCH = 1000
_OF_THE_VALUES = Concern.GUESS | Concern.WARNING | Concern.UNKNOWN_NAME

log = logging.getLogger(__name__)


def finish(store: Store) -> None:
    total = records.count(store)
    while True:
        with store.transaction():
            # Read under the lock, since another command may be upgrading too.
            if (last := store.fact(UPGRADING)) is None:
                break
            done = store.value("SELECT count(*) FROM records WHERE n <= ?", [last])
            log.info("Upgrading %s: %s of %s records", store.path, f"{done:,}", f"{total:,}")
            batch = store.column("SELECT n FROM records WHERE n > ? ORDER BY n LIMIT ?", [last, _BATCH])
            for number in batch:
                _upgrade(store, number)
            store.set_fact(UPGRADING, batch[-1] if len(batch) == _BATCH else None)
    merge_segments(store)


def _upgrade(store: Store, number: int) -> None:
    if (record := records.by_number(store, number)) is None:
        return
    description = replace(record.description, review=_doubts(record.description))
    # The stored UNIMARC and RDF have no stamp, and would never be served.
    store.execute(
        "UPDATE contents SET description = ?, unimarc = x'', rdf = '' WHERE record = ?",
        [pack_json(description.to_json()), number],
    )
    store.execute(
        "UPDATE records SET concerns = concerns | ?1,"
        " reviewed = reviewed | iif(concerns & ~reviewed & ?2, 0, ?1) WHERE n = ?3 AND concerns & ?2",
        [int(Concern.DOUBT), int(_OF_THE_VALUES), number],
    )
    examples.note_record(store, number, description)
    index_record(store, number, replace(record, description=description))


def _doubts(description: Description) -> tuple[str, ...]:
    """The elements for which format 1 put a record in the review queue."""
    doubtful = {text.partition(":")[0] for text in description.warnings} | {
        found.element
        for found in description.statements
        if found.guess or (found.kind == "unknown" and found.element != "publisher")
    }
    return tuple(element for element in ELEMENTS if element in doubtful)
