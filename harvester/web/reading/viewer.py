"""The card of the page that a reader came from. It shows what the catalogue holds, and never fetches."""

from contextlib import suppress
from urllib.parse import urlsplit

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.reading.record import record_page
from harvester.web.visit import Visit, Visitor
from mappings.addresses import is_home_page, site_of, typed_url
from mappings.errors import HarvesterError
from pipelines.store import records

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
    else:
        response = visit.page("viewer.html", 404 if address else 200, address=address, may_be_cut=may_be_cut)
    response.headers.add_vary_header("Referer")
    return response


def _referrer(visit: Visit) -> str:
    """Nothing when the reader comes from the catalogue itself, which may share its host with the site."""
    referrer = visit.request.headers.get("referer", "")
    is_own_host = site_of(referrer) in (site_of(visit.base_url), site_of(str(visit.request.base_url)))
    return "" if is_own_host and f"{urlsplit(referrer).path}/".startswith(visit.url("/")) else referrer
