"""The directory: topics, classes, and authors and subjects from A to Z."""

from collections.abc import Callable
from typing import Any

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.language import CATALOGUING_CODES
from harvester.web.paging import paging_of
from harvester.web.reading.search import PAGE_SIZE
from harvester.web.visit import Visit, Visitor
from pipelines.store import records
from pipelines.store.connection import Store
from pipelines.store.schemes import scheme_of
from pipelines.store.search import headings, suggested
from pipelines.store.search.directory import directory, directory_size
from pipelines.store.search.facets import DIRECTORY_FACETS, HEADING_FACETS

router = APIRouter()

_BRANCHES = ("topic", "udc", "suggested", "author", "subject", "institution", "type", "language", "year")
_VALUES_A_PAGE = 100


@router.get("/browse")
def browse(visit: Visitor, store: RequestStore) -> Response:
    branch = visit.parameter("by") or _first_filled(visit, store)
    if branch not in _BRANCHES:
        raise HTTPException(404)
    if branch in HEADING_FACETS:
        return _alphabetical(visit, store, branch)
    if branch == "suggested":
        return _suggested(visit, store)
    if branch == "udc":
        mains = directory(store, "udc", visit.visibility)
        classes = {main: directory(store, "udc", visit.visibility, under=main.value) for main in mains}
        return _page(visit, store, branch, classes=classes, caption=_captions(visit, store))
    paging = paging_of(visit, _VALUES_A_PAGE, directory_size(store, branch, visit.visibility))
    counts = directory(store, branch, visit.visibility, limit=paging.size, offset=paging.offset)
    return _page(visit, store, branch, counts=counts, paging=paging)


def _first_filled(visit: Visit, store: Store) -> str:
    for name in _BRANCHES:
        if name in DIRECTORY_FACETS and directory_size(store, name, visit.visibility):
            return name
        if name == "suggested" and suggested.exist(store, visit.visibility):
            return name
    return _BRANCHES[0]


def _alphabetical(visit: Visit, store: Store, facet: str) -> Response:
    """`from` opens the index at the page on which that word would stand."""
    letters, start = headings.letters(store, facet, visit.visibility), visit.parameter("from")
    letter = headings.letter_of(start) if start else visit.parameter("letter").lower()
    if not start and letter not in letters:
        letter = next(iter(letters), headings.OTHER)
    paging = paging_of(visit, _VALUES_A_PAGE, headings.count_headings(store, facet, letter, visit.visibility))
    if start and not visit.parameter("page"):
        before = headings.count_headings(store, facet, letter, visit.visibility, before=start)
        paging = paging._replace(page=min(before // paging.size + 1, paging.last))
    counts = headings.headings(store, facet, letter, visit.visibility, paging.size, paging.offset)
    return _page(visit, store, facet, counts=counts, paging=paging, letters=letters, letter=letter)


def _suggested(visit: Visit, store: Store) -> Response:
    number, caption = visit.parameter("class"), _captions(visit, store)
    if not number:
        return _page(
            visit, store, "suggested", classes=suggested.classes(store, visit.visibility), caption=caption
        )
    paging = paging_of(visit, PAGE_SIZE, suggested.count_under(store, number, visit.visibility))
    if not paging.total:
        raise HTTPException(404)
    found = records.by_numbers(
        store, suggested.under(store, number, visit.visibility, paging.size, paging.offset)
    )
    return visit.page("suggested.html", number=number, caption=caption, records=list(found), paging=paging)


def _captions(visit: Visit, store: Store) -> Callable[[str], str]:
    scheme = scheme_of(store, "UDC")
    return lambda number: scheme.caption(number, CATALOGUING_CODES[visit.language]) or ""


def _page(visit: Visit, store: Store, branch: str, **content: Any) -> Response:
    has_suggested = suggested.exist(store, visit.visibility)
    branches = [name for name in _BRANCHES if has_suggested or name != "suggested"]
    blank: dict[str, Any] = {"counts": (), "classes": {}, "letters": ()}
    return visit.page("browse.html", branches=branches, branch=branch, **blank | content)
