"""The address of an authority heading."""

from urllib.parse import quote

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.reading.negotiation import SYNTAXES, VARIES, wanted_syntax
from harvester.web.visit import Visitor
from mappings.authority.skos import graph_of
from pipelines.store.authorities import file
from pipelines.store.search.query import search
from pipelines.store.search.syntax import parse

router = APIRouter()

_RESOURCES_SHOWN = 10


@router.get("/authorities/{authority_id:path}")
def authority_page(visit: Visitor, store: RequestStore, authority_id: str) -> Response:
    if not (held := file.by_id(store, authority_id)):
        raise HTTPException(404)
    authority = held.authority
    if authority.id != authority_id:
        return visit.redirect(f"/authorities/{quote(authority.id, safe='')}")
    if syntax := wanted_syntax(visit.request):
        graph = graph_of(authority, store.cataloguing)
        body = graph.serialize(format=syntax.rdflib, encoding="utf-8")
        return Response(body, media_type=syntax.media_type, headers=VARIES)
    clause = parse(filters=[("institution", authority.heading.display)])
    response = visit.page(
        "authority.html",
        authority=authority,
        links=[(link, file.heading_of(store, link.id)) for link in authority.links],
        results=search(store, clause, visit.visibility, sort="added", limit=_RESOURCES_SHOWN, facets=()),
        syntaxes=SYNTAXES,
    )
    response.headers.add_vary_header("Accept")
    return response
