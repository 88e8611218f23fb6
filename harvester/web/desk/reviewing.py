"""The review screen: one record at a time, with its doubts and their alternatives."""

import hashlib
from typing import NamedTuple
from urllib.parse import urlencode

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.desk.offers import latest_offer
from harvester.web.desk.review import length_of, onward
from harvester.web.desk.suggested import accepted_by, suggested_for
from harvester.web.reading.record import AskedRecord
from harvester.web.visit import SIGNED_IN, Posted, UserName, Visit, Visitor, number_in, text_of
from mappings.exports.card import card_of
from mappings.model import ELEMENTS, Record, Statement
from pipelines.catalogue import editing
from pipelines.edits import values_of
from pipelines.runners_up import alternatives, with_runner_up
from pipelines.store import records
from pipelines.store.connection import Store

router = APIRouter(dependencies=[SIGNED_IN])


class Choice(NamedTuple):
    statements: tuple[Statement, ...]
    follows_site: bool = False
    """Whether it drops a correction, in favour of what the site now says."""

    @property
    def name(self) -> str:
        """By its values, so that a page left open never takes another than the one it showed."""
        return hashlib.sha256(repr((values_of(self.statements), self.follows_site)).encode()).hexdigest()[:16]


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
    for element, choices in _doubts(store, record).items():
        for choice in choices:
            if command == f"take {element} {choice.name}":
                taken = None if choice.follows_site else with_runner_up(record.description, choice.statements)
                editing.edit(store, record.id, {element: taken}, user)
                return onward(visit, store, queue, record, "saved", stay=True)
    return _screen(visit, store, record, user, queue, is_stale=True)


def _doubts(store: Store, record: Record) -> dict[str, list[Choice]]:
    """The elements that need a look, each with what could stand in its place."""
    shown, site = record.description, editing.as_ruled(store, record.id)
    doubted = (*shown.review, *record.conflicts)
    doubts: dict[str, list[Choice]] = {element: [] for element in ELEMENTS if element in doubted}
    for element, choices in doubts.items():
        if element in record.conflicts:
            choices.append(Choice(tuple(one for one in site.all(element) if not one.is_gathered), True))
        choices += map(Choice, alternatives(shown, site, element))
    return doubts


def _screen(
    visit: Visit, store: Store, record: Record, user: str, queue: str, *, is_stale: bool = False
) -> Response:
    return visit.page(
        "reviewing.html",
        409 if is_stale else 200,
        record=record,
        card=card_of(record, store.cataloguing),
        doubts=_doubts(store, record),
        subjects=suggested_for(visit, store, record),
        queue=queue,
        waiting=length_of(store, queue),
        previous=records.by_id(store, visit.parameter("after")),
        offer=latest_offer(store, user),
        is_stale=is_stale,
    )
