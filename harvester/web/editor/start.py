"""The ways into the editor."""

from pathlib import PureWindowsPath
from urllib.parse import quote

from fastapi import APIRouter, Depends
from fastapi.responses import Response
from starlette.datastructures import FormData, UploadFile

from harvester.context import RequestStore
from harvester.extractors.page import Page
from harvester.files.containers import START_BYTES
from harvester.net.failures import FetchError
from harvester.web.administration.uploads import allow_upload
from harvester.web.editor.form import form_page
from harvester.web.editor.opening import blank_draft, draft_of_page, draft_of_record, guarded_fetch
from harvester.web.editor.rows import first_rows
from harvester.web.reading.record import AskedRecord
from harvester.web.visit import SIGNED_IN, Posted, Visit, Visitor, text_of
from mappings.addresses import typed_url
from mappings.errors import HarvesterError
from mappings.marc.reading.files import syntax_of
from mappings.vocabulary.text import one_line

router = APIRouter(dependencies=[SIGNED_IN])


@router.get("/editor")
def start(visit: Visitor) -> Response:
    return visit.page("editor/start.html", address=visit.parameter("url"), problem="", fault="")


@router.post("/editor", dependencies=[Depends(allow_upload)])
def open_page(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    address = text_of(form, "url")
    try:
        if text_of(form, "do") == "blank":
            draft = blank_draft(store, visit.settings, typed_url(address))
        elif page := _page(visit, form, address):
            if syntax_of(page.body[:START_BYTES]):
                problem = visit.gettext("This is a file of MARC records. Load it on the page Uploads.")
                return _again(visit, address, problem, "")
            draft = draft_of_page(store, visit.settings, page)
        else:
            return _again(visit, address, visit.gettext("Type an address, or choose a file."), "")
    except FetchError as error:
        return _again(visit, address, visit.gettext("The page could not be fetched."), str(error))
    except HarvesterError as error:
        return _again(visit, address, visit.gettext("No description could be made of this."), str(error))
    return form_page(visit, store, draft, first_rows(draft), {})


@router.get("/records/{record_id}/edit")
def open_record(visit: Visitor, store: RequestStore, record: AskedRecord) -> Response:
    draft = draft_of_record(store, record.id)
    fields = {name: visit.parameter(name) for name in ("queue", "screen")}
    return form_page(visit, store, draft, first_rows(draft), fields)


def _page(visit: Visit, form: FormData, address: str) -> Page | None:
    url = typed_url(address) if address else ""
    upload = form.get("file")
    if isinstance(upload, UploadFile) and upload.filename:
        name = one_line(PureWindowsPath(upload.filename).name)
        return Page(url or f"file:///{quote(name)}", upload.file.read(), name)
    return guarded_fetch(visit.settings, url) if url else None


def _again(visit: Visit, address: str, problem: str, fault: str) -> Response:
    return visit.page("editor/start.html", 400, address=address, problem=problem, fault=fault)
