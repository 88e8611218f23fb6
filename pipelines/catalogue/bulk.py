"""One change to many records, with one undo."""

from collections.abc import Callable, Sequence

from mappings.model import Record, Statement
from pipelines.catalogue import editing
from pipelines.edits import TOPIC
from pipelines.store import bulk_edits, records
from pipelines.store.connection import Store


def give(store: Store, numbers: Sequence[int], statements: Sequence[Statement], user: str) -> int:
    """Subjects are added; any other element, or the topic, is replaced. Returns how many records changed."""
    shown = "; ".join(found.value for found in statements)
    bulk = bulk_edits.begin(store, user, statements[0].element, shown)
    return _change(store, numbers, lambda _: statements, user, bulk)


def add_subjects(
    store: Store, numbers: Sequence[int], subjects_for: Callable[[Record], Sequence[Statement]], user: str
) -> int:
    """Gives each record subjects of its own. Returns how many records changed."""
    return _change(store, numbers, subjects_for, user, bulk_edits.begin(store, user, "subject", ""))


def undo(store: Store, bulk: int, user: str) -> int:
    """Returns how many records were left alone, since the same element has been edited again."""
    edits = bulk_edits.edits_to_undo(store, bulk)

    def is_left(number: int) -> bool:
        try:
            editing.undo(store, editing.record_at(store, number).id, edits[number], user)
        except editing.EditConflictError:
            return True
        return False

    left = editing.each_record(store, list(edits), is_left)
    bulk_edits.mark_undone(store, bulk)
    return left


def _change(
    store: Store,
    numbers: Sequence[int],
    statements_for: Callable[[Record], Sequence[Statement]],
    user: str,
    bulk: int,
) -> int:
    def change(number: int) -> bool:
        record = editing.record_at(store, number)
        statements = statements_for(record)
        if not statements or records.is_merged_away(store, record.id) or _has(record, statements):
            return False
        element = statements[0].element
        if element == "subject":
            return editing.add_subjects(store, record.id, statements, user, bulk=bulk)
        editing.edit(store, record.id, {element: statements}, user, bulk=bulk)
        return True

    return editing.each_record(store, numbers, change)


def _has(record: Record, statements: Sequence[Statement]) -> bool:
    """A value that is there but in doubt is worth confirming."""
    element = statements[0].element
    if element == TOPIC:
        return record.topic == statements[0].value
    there, given = (
        [(s.value, s.scheme, s.place) for s in some] for some in (record.description.all(element), statements)
    )
    return there == given and element not in record.description.review
