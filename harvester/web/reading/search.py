"""The search page, and its results as a file."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.downloads import download
from harvester.web.gate import IS_HEAD
from harvester.web.paging import Paging, asked_page
from harvester.web.visit import Visit, Visitor
from mappings.exports.ordering import ORDERS
from mappings.model import Record
from pipelines.exporting import in_order, served
from pipelines.store import records
from pipelines.store.connection import Store
from pipelines.store.search.clauses import QueryError
from pipelines.store.search.facets import FACETS
from pipelines.store.search.forgiving import Reading, understood
from pipelines.store.search.highlight import Highlighter
from pipelines.store.search.query import Sort, matching, search
from pipelines.store.search.syntax import FIELDS
from pipelines.store.search.visibility import Visibility

router = APIRouter()

PAGE_SIZE = 20

_SORTS: tuple[Sort, ...] = ("relevance", "added", "date", "title")
_FACETS_SHOWN = ("topic", "type", "language", "year", "author", "subject", "institution", "udc", "format")


class Asked(NamedTuple):
    text: str
    fields: dict[str, str]
    filters: list[str]
    """Chosen facet values, as the address has them: `language:ukr`."""
    with_hidden: bool
    visibility: Visibility
    sort: Sort

    @classmethod
    def by(cls, visit: Visit) -> "Asked":
        text = visit.parameter("q")
        fields = {name: value for name in FIELDS if (value := visit.parameter(name))}
        chosen = dict.fromkeys(visit.request.query_params.getlist("f"))
        filters = [one for one in chosen if one.partition(":")[0] in FACETS and one.partition(":")[2]]
        with_hidden = bool(visit.user and visit.parameter("all"))
        default: Sort = "relevance" if text or fields else "added"
        sort = next((sort for sort in _SORTS if sort == visit.parameter("sort")), default)
        return cls(
            text, fields, filters, with_hidden, Visibility.ALL if with_hidden else visit.visibility, sort
        )

    @property
    def words(self) -> str:
        return " ".join(filter(None, (self.text, *self.fields.values())))

    @property
    def parameters(self) -> dict[str, object]:
        return {"q": self.text, **self.fields, "f": self.filters, "all": "1" if self.with_hidden else ""}

    def values_of(self, facet: str) -> list[str]:
        return [one.removeprefix(f"{facet}:") for one in self.filters if one.startswith(f"{facet}:")]

    def understood(self, store: Store) -> Reading:
        filters = [one.partition(":")[::2] for one in self.filters]
        return understood(store, self.text, self.fields, filters, self.visibility, always_widen=True)


@router.get("/search")
def search_page(visit: Visitor, store: RequestStore) -> Response:
    asked = Asked.by(visit)
    paging = Paging(asked_page(visit), PAGE_SIZE, 0)
    try:
        reading = asked.understood(store)
        results = search(
            store, reading, asked.visibility, may_estimate=True,
            sort=asked.sort, offset=paging.offset, limit=PAGE_SIZE, facets=_FACETS_SHOWN,
        )  # fmt: skip
    except QueryError as error:
        problem = visit.labels["query"].get(error.reason, str(error))
        return visit.page("search.html", asked=asked, results=None, problem=problem, culprit=error.text)
    return visit.page(
        "search.html",
        asked=asked._replace(text=reading.text, fields=reading.fields),
        mistyped=asked if reading.is_corrected else None,
        results=results,
        paging=paging._replace(total=results.total),
        marker=Highlighter(reading.clause),
    )


@router.get("/search/download")
def download_results(visit: Visitor, store: RequestStore) -> Response:
    asked = Asked.by(visit)
    numbers = matching(store, asked.understood(store).clause, asked.visibility)
    # A record may be hidden while a long download is under way.
    found = filter(asked.visibility.admits, records.by_numbers(store, numbers))
    wanted: Iterable[Record] = () if visit.request.scope[IS_HEAD] else found
    order = visit.parameter("order")
    wanted = in_order(store, wanted, order) if order in ORDERS else map(partial(served, store), wanted)
    return download(visit.parameter("as") or "unimarc", wanted, store.cataloguing, "records")
