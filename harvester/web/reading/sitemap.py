"""The sitemap of the catalogue, for search engines and other harvesters."""

from collections.abc import Iterable

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response
from lxml import etree

from harvester.context import RequestStore
from harvester.web.visit import Visitor, number_in
from pipelines.store import sitemap

router = APIRouter()

# The protocol allows 50,000.
PART_SIZE = 10_000
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"


@router.get("/sitemap.xml")
def catalogue_sitemap(visit: Visitor, store: RequestStore) -> Response:
    """What readers may see, whoever asks. A large catalogue answers with an index of its parts."""
    approved_only, base = visit.settings.web.approved_only, visit.base_url
    part = number_in(visit.parameter("part"))
    if not visit.parameter("part"):
        parts = sitemap.parts(store, PART_SIZE, approved_only)
        if parts[1:]:
            return _xml("sitemapindex", "sitemap", ((f"{base}/sitemap.xml?part={n}", at) for n, at in parts))
        part = parts[0][0] if parts else 1
    listed = sitemap.records_in(store, part, PART_SIZE, approved_only)
    if not listed and visit.parameter("part"):
        raise HTTPException(404)
    # The schema wants at least one address.
    pages = [(f"{base}/records/{record_id}", at) for record_id, at in listed] or [(f"{base}/", store.now())]
    return _xml("urlset", "url", pages)


def _xml(root_name: str, entry_name: str, entries: Iterable[tuple[str, str]]) -> Response:
    root = etree.Element(f"{{{_NAMESPACE}}}{root_name}", nsmap={None: _NAMESPACE})
    for address, moment in entries:
        entry = etree.SubElement(root, f"{{{_NAMESPACE}}}{entry_name}")
        etree.SubElement(entry, f"{{{_NAMESPACE}}}loc").text = address
        etree.SubElement(entry, f"{{{_NAMESPACE}}}lastmod").text = moment
    return Response(
        etree.tostring(root, xml_declaration=True, encoding="UTF-8"), media_type="application/xml"
    )
