"""The card of the page that a reader came from. Only for a cataloguer is a page ever fetched."""

from contextlib import suppress
from urllib.parse import urlsplit

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.editor.opening import draft_of_page, guarded_fetch
from harvester.web.editor.rows import Changes
from harvester.web.editor.saving import previewed
from harvester.web.gate import IS_HEAD
from harvester.web.reading.record import record_page
from harvester.web.visit import SIGNED_IN, Posted, Visit, Visitor, text_of
from mappings.addresses import is_home_page, site_of, typed_url
from mappings.errors import HarvesterError
from mappings.exports.card import card_of
from mappings.marc.unimarc import unimarc_record
from mappings.marc.views import record_lines
from pipelines.store import records
from pipelines.store.connection import Store

router = APIRouter()


@router.get("/view")
def view(visit: Visitor, store: RequestStore) -> Response:
    asked = visit.parameter("url")
    address = asked or _referrer(visit)
    record = None
    with suppress(HarvesterError):
        record = records.by_url(store, typed_url(address)) if address else None
    # Unless a link says otherwise, browsers cut the address that they pass to another site down to its host.
    may_be_cut = not asked and is_home_page(address)
    if record and visit.may_see(record):
        response = record_page(visit, store, record, may_be_cut=may_be_cut)
    elif address and visit.user and _is_users_wish(visit, address):
        response = _described(visit, store, address, may_be_cut)
    else:
        response = _form(visit, address, may_be_cut)
    response.headers.add_vary_header("Referer")
    return response


@router.post("/view", dependencies=[SIGNED_IN])
def describe(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    return _described(visit, store, text_of(form, "url"), False)


def _is_users_wish(visit: Visit, address: str) -> bool:
    """A foreign page's link may have only that site's own pages fetched. For others, the user is asked."""
    headers, referrer = visit.request.headers, _referrer(visit)
    if visit.request.scope[IS_HEAD] or headers.get("sec-fetch-dest", "document") != "document":
        return False
    is_foreign = bool(referrer) or headers.get("sec-fetch-site") in ("cross-site", "same-site")
    return not is_foreign or site_of(referrer) == site_of(address) != ""


def _described(visit: Visit, store: Store, address: str, may_be_cut: bool) -> Response:
    """As the editor would fill its form. Nothing is stored."""
    try:
        draft = draft_of_page(store, visit.settings, guarded_fetch(visit.settings, typed_url(address)))
    except HarvesterError as error:
        return _form(visit, address, may_be_cut, str(error))
    if draft.record_id:
        return visit.redirect(f"/records/{draft.record_id}")
    record = previewed(store, draft, Changes({}, []))
    return visit.page(
        "described.html",
        address=address,
        record=record,
        card=card_of(record, store.cataloguing),
        lines=record_lines(unimarc_record(record, store.cataloguing)),
        may_be_cut=may_be_cut,
    )


def _form(visit: Visit, address: str, may_be_cut: bool, fault: str = "") -> Response:
    return visit.page(
        "viewer.html", 404 if address else 200, address=address, may_be_cut=may_be_cut, fault=fault
    )


def _referrer(visit: Visit) -> str:
    """Nothing when the reader comes from the catalogue itself, which may share its host with the site."""
    referrer = visit.request.headers.get("referer", "")
    is_own_host = site_of(referrer) in (site_of(visit.base_url), site_of(str(visit.request.base_url)))
    return "" if is_own_host and f"{urlsplit(referrer).path}/".startswith(visit.url("/")) else referrer
