"""Working on the authority file: the list of missing bodies, the list of headings, and their editor."""

from collections.abc import Sequence
from urllib.parse import quote

from fastapi import APIRouter, HTTPException
from fastapi.responses import JSONResponse, Response

from harvester.context import RequestStore
from harvester.web.desk.authority_form import as_posted, field_rows
from harvester.web.paging import Paging, paging_of
from harvester.web.visit import SIGNED_IN, Posted, Visit, Visitor, number_in, text_of, texts_of
from mappings.authority.drafting import draft
from mappings.authority.fields import Field
from mappings.authority.irbis import read_record, record_text
from mappings.authority.keys import name_key
from mappings.authority.record import ESTABLISHED, ID, RECORD_KIND, RELATED, Authority
from mappings.errors import HarvesterError
from mappings.model import Heading
from pipelines.catalogue.authorities import changes
from pipelines.store import records
from pipelines.store.authorities import file, finding, usage
from pipelines.store.authorities.matching import headings_by_key
from pipelines.store.connection import Store

router = APIRouter(dependencies=[SIGNED_IN])

_PAGE_SIZE = 50
_SUGGESTIONS = 10


@router.get("/missing-bodies")
def missing_bodies(visit: Visitor, store: RequestStore) -> Response:
    return _missing_page(visit, store)


@router.post("/missing-bodies")
def link_body(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    try:
        changes.add_variant(store, text_of(form, "name"), _named(store, text_of(form, "to")).id)
    except HarvesterError as error:
        return _missing_page(visit, store, str(error))
    return visit.redirect(text_of(form, "next") or "/missing-bodies", "linked")


@router.get("/authorities")
def headings(visit: Visitor, store: RequestStore) -> Response:
    if text := visit.parameter("q"):
        found = finding.search(store, text, _PAGE_SIZE)
        paging = Paging(1, _PAGE_SIZE, len(found))
    else:
        paging = paging_of(visit, _PAGE_SIZE, file.count(store))
        found = file.headings(store, paging.size, paging.offset)
    listed = [(heading, usage.count_linked(store, heading.id)) for heading in found]
    return visit.page("authorities.html", headings=listed, paging=paging)


@router.get("/suggestions")
def suggest(visit: Visitor, store: RequestStore) -> Response:
    found = finding.search(store, visit.parameter("q"), _SUGGESTIONS)
    return JSONResponse(
        [{"name": one.display, "kind": "meeting" if one.meeting else "body"} for one in found]
    )


@router.get("/authority-editor")
def open_authority(visit: Visitor, store: RequestStore) -> Response:
    if authority_id := visit.parameter("id"):
        if not (held := file.by_id(store, authority_id)):
            raise HTTPException(404)
        return _form(visit, held.authority, held.revision)
    name = visit.parameter("name")
    return _form(visit, draft(name) if name_key(name) else Authority((Field(RECORD_KIND, ESTABLISHED),)), 0)


@router.post("/authority-editor")
def save_authority(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    revision, verb = number_in(text_of(form, "revision")), text_of(form, "do")
    tags, texts = map(number_in, texts_of(form, "tag")), map(str, form.getlist("field"))
    opened = Authority(tuple(map(Field, tags, texts)))
    authority, text = as_posted(opened, form), text_of(form, "text")
    try:
        if verb == "text":
            authority = _retyped(opened, text) if revision else read_record(text)
        if verb in ("more", "text"):
            return _form(visit, authority, revision)
        authority = Authority(tuple(_with_target(store, field) for field in authority.fields))
        if revision:
            changed = changes.save(store, authority, revision)
        else:
            changed = changes.add(store, authority, anyway=verb == "anyway")
    except HarvesterError as error:
        rivals = error.headings if isinstance(error, changes.DuplicateError) else ()
        return _form(visit, authority, revision, str(error), rivals, text if verb == "text" else "")
    return visit.redirect(_path_of(changed.heading), "authority-saved")


@router.post("/authority-editor/merge")
def merge(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    changed = changes.merge(store, text_of(form, "id"), _named(store, text_of(form, "to")).id)
    return visit.redirect(_path_of(changed.heading), "merged")


def _retyped(opened: Authority, text: str) -> Authority:
    """A record in the file keeps its id, or saving it would overwrite another."""
    typed = (field for field in read_record(text).fields if field.tag != ID)
    return Authority((*opened.all(ID), *typed))


def _named(store: Store, text: str) -> Heading:
    """The one record that has this id or this name."""
    if held := file.by_id(store, text):
        return held.authority.heading
    if len(fits := _fits(store, text)) != 1:
        cause = "fits several authority records" if fits else "is no name or id in the authority file"
        raise HarvesterError(f'"{text}" {cause}; choose from the suggestions, or give the id')
    return fits[0]


def _fits(store: Store, name: str) -> list[Heading]:
    return headings_by_key(store, [name_key(name)]).get(name_key(name), [])


def _with_target(store: Store, field: Field) -> Field:
    """A "see also" that was typed by name gets the id of that name's record."""
    if field.tag == RELATED and not field.get("2") and len(fits := _fits(store, field.get("A"))) == 1:
        return field.changed({"2": fits[0].id})
    return field


def _path_of(heading: Heading) -> str:
    return f"/authorities/{quote(heading.id, safe='')}"


def _missing_page(visit: Visit, store: Store, fault: str = "") -> Response:
    paging = paging_of(visit, _PAGE_SIZE, usage.count_missing(store))
    bodies = [
        (
            body,
            finding.suggestions(store, body.name),
            list(records.by_numbers(store, usage.records_named(store, body.name, 1))),
        )
        for body in usage.missing(store, paging.size, paging.offset)
    ]
    return visit.page("missing.html", 400 if fault else 200, bodies=bodies, paging=paging, fault=fault)


def _form(
    visit: Visit,
    authority: Authority,
    revision: int,
    fault: str = "",
    rivals: Sequence[Heading] = (),
    text: str = "",
) -> Response:
    """`revision` is 0 for a record that is not in the file yet."""
    return visit.page(
        "authority-editor.html",
        400 if fault else 200,
        authority=authority,
        revision=revision,
        rows=field_rows(authority),
        text=text or record_text(authority),
        is_text_open=bool(text),
        fault=fault,
        rivals=rivals,
    )
