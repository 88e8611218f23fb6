"""What a cataloguer does to a record. Each act is logged, and none is undone by a harvest."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from mappings.errors import HarvesterError
from mappings.model import Description, Record, Statement
from pipelines.catalogue import combining, revisions
from pipelines.catalogue.overlay import ruled
from pipelines.edits import Correction, values_of
from pipelines.store import editlog, records
from pipelines.store.connection import Store
from pipelines.store.editlog import Action, Edit

_RECORDS_A_TRANSACTION = 200


class EditConflictError(HarvesterError):
    """Somebody else has changed the same elements in the meantime."""

    def __init__(self, elements: Iterable[str], user: str) -> None:
        self.elements = tuple(elements)
        self.user = user
        super().__init__(f"{user} has changed {', '.join(self.elements)} meanwhile; look at the record again")


def history(store: Store, record_id: str) -> list[Edit]:
    """The oldest first."""
    return editlog.edits_of(store, records.number_of(store, record_id))


def last_edit(store: Store, record_id: str) -> int:
    """What an editing form carries, to give back to `edit` as `seen`."""
    return max((made.n for made in history(store, record_id)), default=0)


def as_harvested(store: Store, record_id: str) -> Description:
    """The description without its edits."""
    number = records.number_of(store, record_id)
    found = combining.harvested(store, number)
    return found.description if found else record_at(store, number).description


def as_ruled(store: Store, record_id: str) -> Description:
    """The description without its edits, but under the rules of its site."""
    return ruled(store, as_harvested(store, record_id))


def edit(
    store: Store,
    record_id: str,
    changes: Mapping[str, Iterable[Statement] | None],
    user: str,
    seen: int | None = None,
    *,
    bulk: int | None = None,
) -> None:
    """Replaces whole elements with normalised statements; None gives an element back to the harvest.

    Pass only the elements that the user changed: two people can then work on one record at once.
    Without `seen`, the changes stand whatever others have done.
    """
    with store.transaction():
        number = records.number_of(store, record_id)
        if records.is_merged_away(store, record_id):
            raise HarvesterError(f"record {record_id} has been merged into another; edit that one")
        for later in editlog.edits_of(store, number):
            if (
                seen is not None
                and later.n > seen
                and later.action != "keep"
                and (both := later.changes.keys() & changes)
            ):
                raise EditConflictError(sorted(both), later.user)
        site = as_harvested(store, record_id)
        made = {
            element: None
            if statements is None
            else Correction(tuple(statements), values_of(site.all(element)))
            for element, statements in changes.items()
        }
        _correct(store, number, user, "edit", made, bulk)


def add_subjects(
    store: Store, record_id: str, subjects: Iterable[Statement], user: str, *, bulk: int | None = None
) -> bool:
    """Returns whether the record lacked any of them."""
    with store.transaction():
        there = record_at(store, records.number_of(store, record_id)).description.all("subject")
        known = {(found.scheme, found.value.casefold()) for found in there}
        if new := [found for found in subjects if (found.scheme, found.value.casefold()) not in known]:
            edit(store, record_id, {"subject": [*there, *new]}, user, bulk=bulk)
        return bool(new)


def undo(store: Store, record_id: str, edit_number: int, user: str) -> None:
    """Puts back what one edit replaced, unless its elements have been changed again."""
    with store.transaction():
        number = records.number_of(store, record_id)
        log = editlog.edits_of(store, number)
        undone = next((made for made in log if made.n == edit_number and made.changes), None)
        if undone is None:
            raise HarvesterError(f"record {record_id} has no edit {edit_number}; look at its history again")
        now = editlog.corrections(log)
        if stale := [name for name, made in undone.changes.items() if _text(now.get(name)) != _text(made)]:
            raise EditConflictError(stale, next(m.user for m in reversed(log) if m.changes.keys() & stale))
        before = editlog.corrections(made for made in log if made.n < edit_number)
        _correct(store, number, user, "undo", {name: before.get(name) for name in undone.changes})


def set_hidden(store: Store, record_id: str, hidden: bool, user: str) -> None:
    with store.transaction():
        flag_hidden(store, records.number_of(store, record_id), user, "hide" if hidden else "unhide")


def flag_hidden(store: Store, number: int, user: str, action: Action) -> bool:
    """Returns whether that changed the record."""
    record, hidden = record_at(store, number), action != "unhide"
    if record.hidden != hidden:
        # A library system takes a deletion, or a return, only if it is newer than the record that it holds.
        now = datetime.fromisoformat(store.now())
        _flag(store, number, replace(record, hidden=hidden, changed=now), user, action)
    return record.hidden != hidden


def set_approved(store: Store, record_id: str, approved: bool, user: str) -> None:
    """Approval takes a record off the review queue, and keeps its corrections against the site's changes."""
    with store.transaction():
        number = records.number_of(store, record_id)
        if approved and (disputed := record_at(store, number).conflicts):
            site = as_harvested(store, record_id)
            now = editlog.corrections(editlog.edits_of(store, number))
            kept = {name: now[name]._replace(harvested=values_of(site.all(name))) for name in disputed}
            _correct(store, number, user, "keep", kept)
        record = record_at(store, number)
        if record.approved != approved:
            _flag(
                store,
                number,
                replace(record, approved=approved),
                user,
                "approve" if approved else "unapprove",
            )
        editlog.mark_reviewed(store, number, approved)


def each_record(store: Store, numbers: Sequence[int], work: Callable[[int], bool | None]) -> int:
    """Works in short transactions, so that harvests and other users need not wait. Counts the successes."""
    done = 0
    for start in range(0, len(numbers), _RECORDS_A_TRANSACTION):
        with store.transaction():
            # A harvest may have merged a new record away since the numbers were read.
            batch = editlog.existing(store, numbers[start : start + _RECORDS_A_TRANSACTION])
            done += sum(bool(work(number)) for number in batch)
    return done


def record_at(store: Store, number: int) -> Record:
    return next(records.by_numbers(store, [number]))


def _correct(
    store: Store,
    number: int,
    user: str,
    action: Action,
    made: Mapping[str, Correction | None],
    bulk: int | None = None,
) -> None:
    if made:
        editlog.append(store, number, user, action, made, bulk)
        revisions.refresh(store, number, final=True)


def _flag(store: Store, number: int, record: Record, user: str, action: Action) -> None:
    editlog.append(store, number, user, action, {})
    editlog.close_revision(store, number)
    revisions.write(store, number, replace(record, touched=datetime.fromisoformat(store.now())))


def _text(correction: Correction | None) -> tuple[Statement, ...] | None:
    return correction.statements if correction else None
