"""What cataloguers do to a whole record: look at its history, undo, hide, approve."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.reading.record import AskedRecord
from harvester.web.visit import SIGNED_IN, Posted, UserName, Visit, Visitor, number_in, text_of
from mappings.model import ELEMENTS, Record
from pipelines.catalogue import editing
from pipelines.edits import values_of
from pipelines.store import editlog, records
from pipelines.store.connection import Store
from pipelines.store.editlog import Edit

router = APIRouter(dependencies=[SIGNED_IN])

Values = Sequence[tuple[str, str]]


class Difference(NamedTuple):
    element: str
    before: Values
    after: Values | None
    """None where the element was given back to the harvest."""


class Act(NamedTuple):
    edit: Edit
    differences: list[Difference]
    can_undo: bool


@router.get("/records/{record_id}/history")
def history(visit: Visitor, store: RequestStore, record: AskedRecord) -> Response:
    return _history_page(visit, store, record)


@router.post("/records/{record_id}/undo")
def undo(visit: Visitor, store: RequestStore, record: AskedRecord, user: UserName, form: Posted) -> Response:
    try:
        editing.undo(store, record.id, number_in(text_of(form, "edit")), user)
    except editing.EditConflictError:
        problem = visit.gettext("This edit cannot be undone, because its elements have been changed again.")
        return _history_page(visit, store, record, problem)
    return visit.redirect(f"/records/{record.id}/history", "undone")


@router.post("/records/{record_id}/hide")
def hide(visit: Visitor, store: RequestStore, record: AskedRecord, user: UserName, form: Posted) -> Response:
    hidden = text_of(form, "to") != "no"
    editing.set_hidden(store, record.id, hidden, user)
    return visit.redirect(f"/records/{record.id}", "hidden" if hidden else "shown")


@router.post("/records/{record_id}/approve")
def approve(
    visit: Visitor, store: RequestStore, record: AskedRecord, user: UserName, form: Posted
) -> Response:
    approved = text_of(form, "to") != "no"
    editing.set_approved(store, record.id, approved, user)
    return visit.redirect(f"/records/{record.id}", "approved" if approved else "unapproved")


def _history_page(visit: Visit, store: Store, record: Record, problem: str = "") -> Response:
    states = [record, *records.earlier_states(store, record)]
    revisions = [
        (state, list(_between(earlier, state)) if earlier else [])
        for state, earlier in zip(states, [*states[1:], None], strict=True)
    ]
    acts = list(_acts(editing.history(store, record.id)))[::-1]
    status = 409 if problem else 200
    return visit.page("history.html", status, record=record, acts=acts, revisions=revisions, problem=problem)


def _acts(log: list[Edit]) -> Iterator[Act]:
    in_force = {element: made.statements for element, made in editlog.corrections(log).items()}
    for place, edit in enumerate(log):
        earlier = editlog.corrections(log[:place])
        differences = [
            Difference(
                element,
                values_of(earlier[element].statements)
                if element in earlier
                else made.harvested
                if made
                else (),
                made and values_of(made.statements),
            )
            for element, made in edit.changes.items()
            if edit.action != "keep"
        ]
        stands = all(in_force.get(name) == (made and made.statements) for name, made in edit.changes.items())
        yield Act(edit, differences, bool(differences) and stands)


def _between(earlier: Record, later: Record) -> Iterator[Difference]:
    for element in ELEMENTS:
        before, after = (values_of(state.description.all(element)) for state in (earlier, later))
        if before != after:
            yield Difference(element, before, after)
