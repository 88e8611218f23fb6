"""The ways in that need no query: the home page and new arrivals."""

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.paging import Paging, asked_page
from harvester.web.reading.atom import atom_feed
from harvester.web.reading.search import PAGE_SIZE
from harvester.web.visit import Visitor
from pipelines.store.connection import Store
from pipelines.store.search.directory import directory
from pipelines.store.search.query import Results, search
from pipelines.store.search.syntax import parse
from pipelines.store.search.visibility import Visibility

router = APIRouter()

_HOME_BRANCHES = ("topic", "udc", "institution")
_HOME_VALUES = 10
_HOME_ARRIVALS = 6
_FEED_ENTRIES = 50


@router.get("/")
def home(visit: Visitor, store: RequestStore) -> Response:
    branches = {name: directory(store, name, visit.visibility, limit=_HOME_VALUES) for name in _HOME_BRANCHES}
    arrivals = _arrivals(store, visit.visibility, _HOME_ARRIVALS)
    return visit.page("home.html", branches=branches, arrivals=arrivals)


@router.get("/new")
def new_arrivals(visit: Visitor, store: RequestStore) -> Response:
    paging = Paging(asked_page(visit), PAGE_SIZE, 0)
    arrivals = _arrivals(store, visit.visibility, paging.size, paging.offset)
    return visit.page("new.html", arrivals=arrivals, paging=paging._replace(total=arrivals.total))


@router.get("/new.atom")
def feed(visit: Visitor, store: RequestStore) -> Response:
    public = Visibility.public(visit.settings.web.approved_only)
    body = atom_feed(visit, _arrivals(store, public, _FEED_ENTRIES).records, store.clock())
    return Response(body, media_type="application/atom+xml", headers={"Vary": "Accept-Language, Cookie"})


@router.get("/robots.txt")
def robots(visit: Visitor) -> Response:
    """Facets make endless addresses, and new arrivals lead to every record."""
    closed = ("/search", "/view", "/sign-in", "/records/*/download")
    lines = ("User-agent: *", *(f"Disallow: {visit.url(path)}" for path in closed))
    return Response(
        "\n".join((*lines, f"Sitemap: {visit.base_url}/sitemap.xml", "")), media_type="text/plain"
    )


def _arrivals(store: Store, visibility: Visibility, limit: int, offset: int = 0) -> Results:
    return search(store, parse(), visibility, sort="added", offset=offset, limit=limit, facets=())
