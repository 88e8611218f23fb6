"""What a cataloguer does to a record. Each act is logged, and none is undone by a harvest."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import datetime

from mappings.errors import HarvesterError
from mappings.model import Description, Record, Statement
from pipelines.catalogue import combining, revisions
from pipelines.edits import Correction, values_of
from pipelines.store import editlog, records
from pipelines.store.connection import Store
from pipelines.store.editlog import Action, Edit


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
    return found.description if found else _record(store, number).description


def edit(
    store: Store, record_id: str, changes: Mapping[str, Iterable[Statement] | None], user: str, seen: int
) -> None:
    """Replaces whole elements with normalised statements; None gives an element back to the harvest.

    Pass only the elements that the user changed: two people can then work on one record at once.
    """
    with store.transaction():
        number = records.number_of(store, record_id)
        if records.is_merged_away(store, record_id):
            raise HarvesterError(f"record {record_id} has been merged into another; edit that one")
        for later in editlog.edits_of(store, number):
            if later.n > seen and later.action != "keep" and (both := later.changes.keys() & changes):
                raise EditConflictError(sorted(both), later.user)
        site = as_harvested(store, record_id)
        made = {
            element: None
            if statements is None
            else Correction(tuple(statements), values_of(site.all(element)))
            for element, statements in changes.items()
        }
        _correct(store, number, user, "edit", made)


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
        number = records.number_of(store, record_id)
        record = _record(store, number)
        if record.hidden != hidden:
            _flag(store, number, replace(record, hidden=hidden), user, "hide" if hidden else "unhide")


def set_approved(store: Store, record_id: str, approved: bool, user: str) -> None:
    """Approval takes a record off the review queue, and keeps its corrections against the site's changes."""
    with store.transaction():
        number = records.number_of(store, record_id)
        if approved and (disputed := _record(store, number).conflicts):
            site = as_harvested(store, record_id)
            now = editlog.corrections(editlog.edits_of(store, number))
            kept = {name: now[name]._replace(harvested=values_of(site.all(name))) for name in disputed}
            _correct(store, number, user, "keep", kept)
        record = _record(store, number)
        if record.approved != approved:
            _flag(
                store,
                number,
                replace(record, approved=approved),
                user,
                "approve" if approved else "unapprove",
            )
        store.execute("UPDATE records SET reviewed = iif(?, concerns, 0) WHERE n = ?", [approved, number])


def _correct(
    store: Store, number: int, user: str, action: Action, made: Mapping[str, Correction | None]
) -> None:
    if made:
        editlog.append(store, number, user, action, made)
        revisions.refresh(store, number, final=True)


def _flag(store: Store, number: int, record: Record, user: str, action: Action) -> None:
    editlog.append(store, number, user, action, {})
    store.execute("UPDATE records SET settled = 1 WHERE n = ?", [number])
    revisions.write(store, number, replace(record, touched=datetime.fromisoformat(store.now())))


def _record(store: Store, number: int) -> Record:
    return next(records.by_numbers(store, [number]))


def _text(correction: Correction | None) -> tuple[Statement, ...] | None:
    return correction.statements if correction else None
