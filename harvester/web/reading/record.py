"""A record's address: its page, its linked data and its downloads."""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.desk.offers import offer_for
from harvester.web.downloads import download
from harvester.web.reading.citation import citation_tags
from harvester.web.reading.negotiation import SYNTAXES, VARIES, wanted_syntax
from harvester.web.visit import Visit, Visitor
from mappings.exports import export
from mappings.exports.card import card_of
from mappings.exports.citations import Run, apa, dstu
from mappings.exports.reference import Reference, reference_of
from mappings.marc.marc21 import marc21_record
from mappings.marc.unimarc import unimarc_record
from mappings.marc.views import record_lines
from mappings.model import Record
from mappings.rdf.embedded import schema_org
from pipelines.exporting import served
from pipelines.store import records
from pipelines.store.connection import Store
from pipelines.store.health import health_of
from pipelines.store.search.facets import facets_of

router = APIRouter()

_MARC_TABS = {"unimarc": unimarc_record, "marc21": marc21_record}


def _asked_record(visit: Visitor, store: RequestStore, record_id: str) -> Record:
    """To a reader, a record that is not public is one that does not exist."""
    record = records.standing_for(store, record_id)
    if record is None or not visit.may_see(record):
        raise HTTPException(404)
    return record


AskedRecord = Annotated[Record, Depends(_asked_record)]


@router.get("/records/{record_id}")
def record_address(visit: Visitor, store: RequestStore, record_id: str, record: AskedRecord) -> Response:
    if record.id != record_id:
        return visit.redirect(visit.here.replace(record_id, record.id))
    if syntax := wanted_syntax(visit.request):
        body = b"".join(export(syntax.export, [served(store, record)], store.cataloguing))
        headers = {**VARIES, "Cache-Control": "private, no-cache"}
        return Response(body, media_type=syntax.media_type, headers=headers)
    response = record_page(visit, store, record)
    response.headers.add_vary_header("Accept")
    return response


@router.get("/records/{record_id}/download")
def download_record(visit: Visitor, store: RequestStore, record: AskedRecord) -> Response:
    return download(visit.parameter("as") or "unimarc", [served(store, record)], store.cataloguing, record.id)


def record_page(visit: Visit, store: Store, record: Record, *, may_be_cut: bool = False) -> Response:
    tab = visit.parameter("tab") if visit.parameter("tab") in (*_MARC_TABS, "cite") else "dc"
    reference = reference_of(record, store.cataloguing)
    return visit.page(
        "record.html",
        record=record,
        card=card_of(record, store.cataloguing),
        tab=tab,
        lines=record_lines(_MARC_TABS[tab](record, store.cataloguing)) if tab in _MARC_TABS else [],
        health=health_of(store, record.id),
        facets=facets_of(record),
        tags=citation_tags(record.description, reference),
        linked_data=schema_org(record, store.cataloguing),
        citations=_citations(store, record, reference) if tab == "cite" else {},
        syntaxes=SYNTAXES,
        may_be_cut=may_be_cut,
        offer=offer_for(store, record) if visit.user else None,
    )


def _citations(store: Store, record: Record, reference: Reference) -> dict[str, list[Run]]:
    """A cataloguer can cite a hidden record too, which an export would leave out."""
    shown = [replace(record, hidden=False, status="live")]
    files = {
        name: b"".join(export(name, shown, store.cataloguing)).decode().strip("\r\n")
        for name in ("ris", "bibtex")
    }
    texts = {"dstu": dstu(reference, store.clock().astimezone().date()), "apa": apa(reference)}
    return texts | {name: [Run(text)] for name, text in files.items()}
