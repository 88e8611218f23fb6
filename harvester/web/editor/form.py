"""The editing form: showing it, keeping its previews current, and what its buttons do."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter
from fastapi.responses import HTMLResponse, Response

from harvester.context import RequestStore
from harvester.web.desk.review import onward
from harvester.web.desk.suggested import accepted_by, suggested_for
from harvester.web.downloads import download
from harvester.web.editor.choices import lists_in
from harvester.web.editor.draft import Draft, seal, unseal
from harvester.web.editor.rows import (
    Changes,
    Row,
    changes_of,
    open_runners_up,
    posted_rows,
    rearranged,
    topic_statements,
    with_row_for,
)
from harvester.web.editor.saving import ConflictError, previewed, rebased, save
from harvester.web.visit import SIGNED_IN, Posted, UserName, Visit, Visitor, text_of
from mappings.addresses import typed_url
from mappings.errors import HarvesterError
from mappings.exports import export
from mappings.exports.card import card_of
from mappings.marc.unimarc import unimarc_record
from mappings.marc.views import record_lines
from mappings.model import ELEMENTS, NAME_ELEMENTS, Heading, Record, Statement
from pipelines.edits import TOPIC, udc_warnings
from pipelines.store import records
from pipelines.store.authorities.finding import suggestions
from pipelines.store.connection import Store
from pipelines.store.search.directory import directory

router = APIRouter(dependencies=[SIGNED_IN])

Fields = Mapping[str, object]

_MOST_NAMES_LOOKED_UP = 20
_KEPT_FIELDS = ("address", TOPIC, "approve", "queue", "screen")


@router.get("/editor/form")
def no_form(visit: Visitor) -> Response:
    return visit.redirect("/editor")


@router.post("/editor/form")
def submit(visit: Visitor, store: RequestStore, user: UserName, form: Posted) -> Response:
    draft, command = unseal(store, text_of(form, "draft")), text_of(form, "do")
    rows = rearranged(posted_rows(form.multi_items()), draft, command)
    if subject := accepted_by(command):
        rows = with_row_for(rows, subject)
    verb, _, target = command.partition(" ")
    if verb == "download":
        record = _record(store, draft, rows, form)
        return download(target, [record], store.cataloguing, record.id)
    if verb == "save":
        return _save(visit, store, user, draft, rows, form)
    return form_page(visit, store, draft, rows, form)


@router.post("/editor/preview")
def preview(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    record = _record(store, unseal(store, text_of(form, "draft")), posted_rows(form.multi_items()), form)
    return HTMLResponse(visit.render("editor/previews.html", **_previews(store, record)))


def form_page(
    visit: Visit,
    store: Store,
    draft: Draft,
    rows: Sequence[Row],
    fields: Fields,
    *,
    problem: str = "",
    conflict: ConflictError | None = None,
) -> Response:
    record = _record(store, draft, rows, fields)
    read = draft.capture.candidates if draft.capture else draft.harvested
    return visit.page(
        "editor/form.html",
        409 if conflict else 400 if problem else 200,
        draft=draft,
        sealed=seal(store, draft),
        rows=rows,
        blank=Row,
        lists=lists_in(visit.language),
        suggested=_suggested(store, draft),
        dublin_core={found.element for found in read.statements if found.origin in ("dc", "oai")},
        runners_up={element: open_runners_up(rows, draft, element) for element in ELEMENTS},
        doubted=[
            element for element in ELEMENTS if element in (*record.description.review, *record.conflicts)
        ],
        fields={name: text_of({TOPIC: draft.topic, **fields}, name) for name in _KEPT_FIELDS},
        subjects=suggested_for(visit, store, record),
        is_first_view="draft" not in fields,
        topics=directory(store, "topic", visit.visibility),
        problem=problem,
        conflict=conflict,
        **_previews(store, record),
    )


def _save(visit: Visit, store: Store, user: str, draft: Draft, rows: list[Row], fields: Fields) -> Response:
    placed = _placed(draft, fields)
    if placed.needs_address:
        problem = visit.gettext("A record in the catalogue needs the resource's web address. Type it below.")
        return form_page(visit, store, draft, rows, fields, problem=problem)
    changes = _changes(rows, draft, fields)
    try:
        record_id = save(store, placed, changes, user, approve=bool(text_of(fields, "approve")))
    except ConflictError as conflict:
        fresh, rows = rebased(store, placed, rows, conflict)
        if draft.record_id and TOPIC not in changes.elements:
            fields = {**fields, TOPIC: fresh.topic}
        return form_page(visit, store, fresh, rows, fields, conflict=conflict)
    if not (queue := text_of(fields, "queue")):
        return visit.redirect(f"/records/{record_id}", "saved")
    if text_of(fields, "screen"):
        return onward(visit, store, queue, records.by_id(store, record_id), "saved")
    return visit.redirect(f"/review?{urlencode({'queue': queue})}", "saved")


def _changes(rows: Sequence[Row], draft: Draft, fields: Fields) -> Changes:
    """The topic of a stored record is corrected like an element."""
    changes = changes_of(rows, draft)
    topic = topic_statements(text_of(fields, TOPIC))
    if draft.record_id and TOPIC in fields and topic != topic_statements(draft.topic or ""):
        changes.elements[TOPIC] = topic
    return changes


def _placed(draft: Draft, fields: Fields) -> Draft:
    """The draft under the topic, and at the address, that were typed for a new resource."""
    if draft.capture and not draft.record_id:
        topic = next((found.value for found in topic_statements(text_of(fields, TOPIC))), None)
        draft = replace(draft, capture=replace(draft.capture, topic=topic))
    with suppress(HarvesterError):
        if draft.needs_address:
            return draft.at(typed_url(text_of(fields, "address")))
    return draft


def _record(store: Store, draft: Draft, rows: Sequence[Row], fields: Fields) -> Record:
    return previewed(store, _placed(draft, fields), changes_of(rows, draft))


def _previews(store: Store, record: Record) -> dict[str, Any]:
    unimarc = unimarc_record(record, store.cataloguing)
    # Tags are wanted for a hidden record too, which an export would give as a deletion.
    shown = Record(record.id, record.description, record.entered, record.changed, record.touched)
    return {
        "record": record,
        "card": card_of(record, store.cataloguing),
        "lines": record_lines(unimarc),
        "meta": b"".join(export("html-meta", [shown], store.cataloguing)).decode().strip(),
        "warnings": list(
            dict.fromkeys(
                (
                    *record.description.warnings,
                    *udc_warnings(record.description.statements),
                    *unimarc.warnings,
                )
            )
        ),
    }


def _suggested(store: Store, draft: Draft) -> dict[Statement, list[Heading]]:
    """Headings that the names with none may belong to."""
    names = [
        found
        for found in draft.shown.statements
        if found.element in NAME_ELEMENTS and found.kind != "person" and not found.heading
    ]
    return {
        found: [one.heading for one in suggestions(store, found.value)]
        for found in names[:_MOST_NAMES_LOOKED_UP]
    }
