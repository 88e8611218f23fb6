"""The review screen: one record at a time, with its doubts and their alternatives."""

import hashlib
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import urlencode

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.desk.offers import latest_offer
from harvester.web.desk.review import length_of, onward
from harvester.web.desk.suggested import accepted_by, suggested_for
from harvester.web.editor.rows import normalised
from harvester.web.reading.record import AskedRecord
from harvester.web.visit import SIGNED_IN, Posted, UserName, Visit, Visitor, number_in, text_of
from mappings.exports.card import card_of
from mappings.model import ELEMENTS, Description, Record, Statement
from pipelines.catalogue import editing
from pipelines.edits import EDIT
from pipelines.runners_up import alternatives, with_runner_up
from pipelines.store import records
from pipelines.store.connection import Store

router = APIRouter(dependencies=[SIGNED_IN])


class Choice(NamedTuple):
    statements: tuple[Statement, ...]
    """What is offered. No value at all is a choice too: a blank beats a wrong value."""
    result: list[Statement] | None
    """The whole element afterwards. None drops a correction, in favour of what the site says."""

    @property
    def name(self) -> str:
        """By its values, so that a page left open never takes another than the one it showed."""
        offered = [(found.qualifier, found.value, found.kind) for found in self.statements]
        return hashlib.sha256(repr((offered, self.result is None)).encode()).hexdigest()[:16]


@router.get("/review/next")
def next_record(visit: Visitor, store: RequestStore) -> Response:
    after = records.by_id(store, visit.parameter("after"))
    return onward(visit, store, visit.parameter("queue") or "all", after)


@router.get("/records/{record_id}/review")
def review_screen(visit: Visitor, store: RequestStore, record: AskedRecord, user: UserName) -> Response:
    return _screen(visit, store, record, user, visit.parameter("queue") or "all")


@router.post("/records/{record_id}/review")
def decide(
    visit: Visitor, store: RequestStore, record: AskedRecord, user: UserName, form: Posted
) -> Response:
    queue, command = text_of(form, "queue") or "all", text_of(form, "do")
    if number_in(text_of(form, "revision")) != record.revision:
        return _screen(visit, store, record, user, queue, is_stale=True)
    if command == "approve":
        editing.set_approved(store, record.id, True, user)
        return onward(visit, store, queue, record, "approved")
    if command == "hide":
        editing.set_hidden(store, record.id, True, user)
        return onward(visit, store, queue, record, "hidden")
    if subject := accepted_by(command):
        editing.add_subjects(store, record.id, [subject], user)
        return visit.redirect(f"/records/{record.id}/review?{urlencode({'queue': queue})}", "subject-added")
    for element, choices in _choices(store, record).items():
        for choice in choices:
            if command == f"take {element} {choice.name}":
                editing.edit(store, record.id, {element: choice.result}, user)
                return onward(visit, store, queue, record, "saved", stay=True)
    return _screen(visit, store, record, user, queue, is_stale=True)


def _choices(store: Store, record: Record) -> dict[str, list[Choice]]:
    """For the elements that need a look, and then for those whose doubt has been settled by an edit."""
    site = editing.as_ruled(store, record.id)
    doubted = (*record.description.review, *record.conflicts)
    elements = sorted({*doubted, *site.review}, key=lambda one: (one not in doubted, ELEMENTS.index(one)))
    return {element: list(_choices_for(record, site, element)) for element in elements}


def _choices_for(record: Record, site: Description, element: str) -> Iterator[Choice]:
    shown = record.description
    if element in record.conflicts or element not in shown.review:
        yield Choice(tuple(found for found in site.all(element) if not found.is_gathered), None)
    for runner_up in alternatives(shown, site, element):
        yield Choice(runner_up, with_runner_up(shown, runner_up))
    own = [found for found in shown.all(element) if not found.is_gathered]
    for unclear in [found for found in own if found.kind == "unknown" and element in shown.review][:1]:
        for kind in ("person", "body"):
            named = normalised(Statement(element, unclear.value, EDIT, kind=kind, role=unclear.role)).all(
                element
            )
            yield Choice(
                tuple(named), [one for found in own for one in (named if found == unclear else [found])]
            )
    if element != "title" and own and all(found.guess for found in own):
        yield Choice((), [])
    elif element == "date" and (main := shown.publication_date) and main.guess:
        yield Choice((), [found for found in own if found != main])


def _screen(
    visit: Visit, store: Store, record: Record, user: str, queue: str, *, is_stale: bool = False
) -> Response:
    return visit.page(
        "reviewing.html",
        409 if is_stale else 200,
        record=record,
        card=card_of(record, store.cataloguing),
        choices=_choices(store, record),
        subjects=suggested_for(visit, store, record),
        queue=queue,
        waiting=length_of(store, queue),
        previous=records.by_id(store, visit.parameter("after")),
        offer=latest_offer(store, user),
        is_stale=is_stale,
    )
