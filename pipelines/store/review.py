"""The queue of records that are worth a cataloguer's look."""

from enum import IntFlag

from mappings.model import Record
from pipelines.store.connection import Store
from pipelines.store.records import IS_SHOWN, SELECT_RECORDS, from_row


class Concern(IntFlag):
    """The values are kept in the store."""

    GUESS = 1
    WARNING = 2
    CONFLICT = 4
    DEAD_LINK = 8
    UNKNOWN_NAME = 16
    DOUBT = 32


ANY_CONCERN = ~Concern(0)

# The first test is the one that the index `records_to_review` has.
_OPEN = "concerns & ~reviewed AND concerns & ~reviewed & ? AND NOT hidden"
_UNAPPROVED = f"NOT approved AND {IS_SHOWN}"


def reopen(store: Store, number: int) -> None:
    """A harvest has changed the record, so what a cataloguer saw of its values holds no more."""
    store.execute("UPDATE records SET reviewed = reviewed & ? WHERE n = ?", [int(Concern.DEAD_LINK), number])


def queue(
    store: Store, wanted: Concern = ANY_CONCERN, *, limit: int = 50, offset: int = 0, after: int = 0
) -> list[Record]:
    """The records with concerns that no cataloguer has approved, the oldest first, past a row number."""
    query = f"{SELECT_RECORDS} WHERE {_OPEN} AND n > ? ORDER BY n LIMIT ? OFFSET ?"
    return list(map(from_row, store.execute(query, [int(wanted), after, limit, offset])))


def queue_length(store: Store, wanted: Concern = ANY_CONCERN) -> int:
    return int(store.value(f"SELECT count(*) FROM records WHERE {_OPEN}", [int(wanted)]))


def queue_numbers(store: Store, wanted: Concern = ANY_CONCERN) -> list[int]:
    return store.column(f"SELECT n FROM records WHERE {_OPEN} ORDER BY n", [int(wanted)])


def unapproved(store: Store, *, limit: int = 50, offset: int = 0, after: int = 0) -> list[Record]:
    """With or without a concern: what a catalogue of approved records still holds back."""
    query = f"{SELECT_RECORDS} WHERE {_UNAPPROVED} AND n > ? ORDER BY n LIMIT ? OFFSET ?"
    return list(map(from_row, store.execute(query, [after, limit, offset])))


def unapproved_count(store: Store) -> int:
    return int(store.value(f"SELECT count(*) FROM records WHERE {_UNAPPROVED}"))
