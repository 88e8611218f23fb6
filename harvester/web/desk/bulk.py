"""Giving all the records that a search found a subject, a publisher, a type or a topic."""

from collections.abc import Mapping
from itertools import islice

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.editor.choices import lists_in
from harvester.web.editor.rows import normalised, topic_statements
from harvester.web.reading.search import Asked
from harvester.web.visit import SIGNED_IN, Posted, UserName, Visit, Visitor, number_in, text_of
from mappings.model import Statement
from mappings.normal.udc import udc_warning
from mappings.vocabulary.text import one_line
from pipelines.catalogue import bulk
from pipelines.edits import EDIT, TOPIC
from pipelines.store import bulk_edits, records
from pipelines.store.connection import Store
from pipelines.store.search.directory import directory
from pipelines.store.search.query import matching

router = APIRouter(dependencies=[SIGNED_IN])

# Each record is written anew, and a request should end before a proxy gives up on it.
MOST_AT_ONCE = 3000
_TITLES_SHOWN = 5
EDITS_SHOWN = 10


@router.get("/bulk")
def bulk_page(visit: Visitor, store: RequestStore) -> Response:
    return _page(visit, store, {})


@router.post("/bulk")
def change_found(visit: Visitor, store: RequestStore, user: UserName, form: Posted) -> Response:
    numbers, statements = found_numbers(visit, store), _typed(form)
    if not statements:
        return _page(visit, store, form, visit.gettext("Type or choose a value."))
    if fault := next(filter(None, (udc_warning(s.value) for s in statements if s.scheme == "UDC")), None):
        return _page(visit, store, form, visit.translated(fault))
    if len(numbers) > MOST_AT_ONCE or len(numbers) != number_in(text_of(form, "found")):
        problem = visit.gettext("The search now finds other records. Look at them, and try again.")
        return _page(visit, store, form, problem)
    changed = bulk.give(store, numbers, statements, user)
    return visit.redirect(visit.here, "bulk-done" if changed else "bulk-needless")


@router.post("/bulk/undo")
def undo(visit: Visitor, store: RequestStore, user: UserName, form: Posted) -> Response:
    left = bulk.undo(store, number_in(text_of(form, "bulk")), user)
    return visit.redirect(text_of(form, "next") or "/bulk", "bulk-partly-undone" if left else "bulk-undone")


def found_numbers(visit: Visit, store: Store) -> list[int]:
    """One more than can be changed at once, at most."""
    asked = Asked.by(visit)
    return list(islice(matching(store, asked.understood(store).clause, asked.visibility), MOST_AT_ONCE + 1))


def _typed(form: Mapping[str, object]) -> list[Statement]:
    field, value = text_of(form, "field"), one_line(text_of(form, "value"))
    if field == TOPIC:
        return topic_statements(value)
    if field not in ("subject", "udc", "publisher", "type"):
        raise HTTPException(400)
    element, scheme = ("subject", "UDC") if field == "udc" else (field, None)
    typed = Statement(element, value, EDIT, scheme=scheme, place=one_line(text_of(form, "place")) or None)
    return [found._replace(guess=False) for found in normalised(typed).all(element)]


def _page(visit: Visit, store: Store, form: Mapping[str, object], problem: str = "") -> Response:
    numbers, asked = found_numbers(visit, store), Asked.by(visit)
    return visit.page(
        "bulk.html",
        400 if problem else 200,
        asked=asked,
        found=len(numbers),
        most=MOST_AT_ONCE,
        examples=list(records.by_numbers(store, numbers[:_TITLES_SHOWN])),
        types=lists_in(visit.language)["type"].value,
        topics=directory(store, "topic", visit.visibility),
        typed={text_of(form, "field"): text_of(form, "value")},
        edits=bulk_edits.latest(store, EDITS_SHOWN),
        problem=problem,
    )
