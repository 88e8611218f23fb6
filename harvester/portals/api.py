"""The read-only JSON API. Its OpenAPI description is made from the types and docstrings here."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Path, Query, Response
from pydantic import BaseModel, ConfigDict, Field

from harvester.portals.exchange import OPEN_TO_ALL, Portal, RequestPortal
from mappings.model import Kind, Record, Status
from pipelines.store import records
from pipelines.store.search import directory, query
from pipelines.store.search.clauses import QueryError
from pipelines.store.search.facets import DIRECTORY_FACETS, FACETS
from pipelines.store.search.forgiving import understood
from pipelines.store.search.syntax import FIELDS


async def _open_to_all(response: Response) -> None:
    response.headers.update(OPEN_TO_ALL)


router = APIRouter(prefix="/api", tags=["catalogue"], dependencies=[Depends(_open_to_all)])

Offset = Annotated[int, Field(ge=0, le=10**9, description="How many to pass over.")]


class Model(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, from_attributes=True)


class Problem(Model):
    detail: str


class Heading(Model):
    """The authorised form of a corporate name."""

    id: str
    display: str


class Statement(Model):
    """One value of one Dublin Core element."""

    element: str
    qualifier: str | None
    value: str
    scheme: str | None
    lang: str | None
    origin: str
    """Where the value came from: dc, citation, json-ld, html, text, edit and so on."""
    kind: Kind | None
    role: str | None
    uri: str | None
    heading: Heading | None


class Resource(Model):
    id: str
    uri: str
    """The record's address in this catalogue."""
    url: str
    """The address of the resource itself."""
    status: Status
    """Whether that address answers. A withdrawn record is never served."""
    title: str | None
    creators: list[str]
    date: str | None
    """The date of publication, to the day at most."""
    languages: list[str]
    """ISO 639-2/B codes."""
    topic: str | None
    entered: datetime
    changed: datetime
    statements: list[Statement]


class Count(Model):
    value: str
    count: int


class Found(Model):
    total: int
    """Always exact."""
    approximate: bool
    """True when there are so many matches that the counts of facets are estimates."""
    records: list[Resource]
    facets: dict[str, list[Count]]
    suggestion: str | None
    """A corrected query when nothing was found as typed. The records are then those that it finds."""


class Values(Model):
    total: int
    values: list[Count]


class Search(Model):
    q: str = Field(
        "",
        description='Words, "a phrase", trunc*, -unwanted, this OR that, date:1990..2000. '
        f"Fields: {', '.join(FIELDS)}. Empty for every record.",
    )
    filter: list[str] = Field([], description="A facet and one of its values, such as language:ukr.")
    facet: list[str] = Field([], description=f"A facet to count: {', '.join(FACETS)}.")
    exact: bool = Field(False, description="Only descriptions, and only the words as typed and inflected.")
    sort: query.Sort = "relevance"
    offset: Offset = 0
    limit: int = Field(20, ge=0, le=100)


class Browse(Model):
    under: str = Field("", description="For udc, the class whose subdivisions to list.")
    offset: Offset = 0
    limit: int = Field(100, ge=0, le=1000)


@router.get("/search", operation_id="search", responses={400: {"model": Problem}})
def search(portal: RequestPortal, asked: Annotated[Search, Query()]) -> Found:
    """Find records. Words are found in any of their inflected forms; `filter` and `facet` may be repeated."""
    try:
        if unknown := set(asked.facet) - set(FACETS):
            raise QueryError("unknown-field", min(unknown))
        filters = [chosen.partition(":")[::2] for chosen in asked.filter]
        reading = understood(portal.store, asked.q, {}, filters, portal.visibility, exact=asked.exact)
    except QueryError as error:
        raise HTTPException(400, str(error), OPEN_TO_ALL) from None
    results = query.search(
        portal.store, reading, portal.visibility,
        sort=asked.sort, offset=asked.offset, limit=asked.limit, facets=asked.facet,
    )  # fmt: skip
    return Found(
        total=results.total,
        approximate=results.approximate,
        records=[_resource(portal, record) for record in results.records],
        facets={facet: list(map(Count.model_validate, counts)) for facet, counts in results.facets.items()},
        suggestion=reading.text if reading.is_corrected else None,
    )


@router.get("/records/{id}", operation_id="record", responses={404: {"model": Problem}})
def record(portal: RequestPortal, record_id: Annotated[str, Path(alias="id")]) -> Resource:
    """One record, by its id."""
    found = records.by_id(portal.store, record_id)
    if not found or not portal.visibility.admits(found):
        raise HTTPException(404, "there is no such record; find its id with /api/search", OPEN_TO_ALL)
    return _resource(portal, found)


@router.get("/directory/{facet}", operation_id="directory", responses={404: {"model": Problem}})
def browse(
    portal: RequestPortal,
    facet: Annotated[str, Path(description=f"One of {', '.join(DIRECTORY_FACETS)}.")],
    asked: Annotated[Browse, Query()],
) -> Values:
    """Every value of a facet, with the exact number of its records."""
    if facet not in DIRECTORY_FACETS:
        raise HTTPException(404, f"the directory has these parts: {', '.join(DIRECTORY_FACETS)}", OPEN_TO_ALL)
    counts = directory.directory(portal.store, facet, portal.visibility, **asked.model_dump())
    total = directory.directory_size(portal.store, facet, portal.visibility, under=asked.under)
    return Values(total=total, values=list(map(Count.model_validate, counts)))


def _resource(portal: Portal, found: Record) -> Resource:
    """Leaves out what is for cataloguers: warnings, raw values, mail addresses, the paths of imports."""
    about = found.description
    return Resource(
        id=found.id, uri=f"{portal.base_url}/records/{found.id}", url=about.url, status=found.status,
        title=about.title, creators=about.creators, date=about.date, languages=about.languages,
        topic=found.topic, entered=found.entered, changed=found.changed,
        statements=list(map(Statement.model_validate, about.statements)),
    )  # fmt: skip
