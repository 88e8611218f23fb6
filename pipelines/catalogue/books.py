"""A chapter takes the title, the names and the date of its book, whichever of them was read first."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from mappings.model import Description, Statement
from pipelines.capture import Capture
from pipelines.catalogue.revisions import refresh
from pipelines.choose import choose
from pipelines.store import captures, chapters
from pipelines.store.connection import Store

_ORIGIN = "book"


def as_chapter(store: Store, capture: Capture) -> Capture:
    """A chapter that is read again keeps what it has inherited. Any other capture comes back as it is."""
    book = _book_of(capture)
    return _inheriting(capture, chapters.note(store, capture.key, book)) if book else capture


def pass_on(store: Store, sites: Collection[str]) -> None:
    """For the end of a crawl, before settling."""
    for book, record in chapters.books(store, sites):
        with store.transaction():
            first_page = captures.held_by_record(store, record)[0].capture.candidates
            heritage = _heritage(choose(first_page, frozenset()))
            for key in chapters.set_inherited(store, book, heritage):
                held = captures.held_by_key(store, key)
                if held and held.record != record and _book_of(held.capture) == book:
                    captures.rewrite(store, held.n, _inheriting(held.capture, heritage))
                    refresh(store, held.record)


def _book_of(capture: Capture) -> str | None:
    links = (one for one in capture.candidates.statements if one.origin == _ORIGIN and one.scheme == "URL")
    return next((link.value for link in links), None)


def _heritage(book: Description) -> list[Statement]:
    isbns = (one for one in book.all("identifier") if one.scheme == "ISBN")
    statements = [
        *(Statement("relation", title, _ORIGIN, "isPartOf") for title in [book.title] if title),
        *(Statement("relation", isbn.value, _ORIGIN, "isPartOf", "ISBN") for isbn in isbns),
        *book.all("creator"),
        *book.all("contributor"),
        *book.all("publisher"),
        *filter(None, [book.publication_date]),
    ]
    return [one._replace(origin=_ORIGIN, tag="title page", confidence=None) for one in statements]


def _inheriting(capture: Capture, heritage: Sequence[Statement]) -> Capture:
    if not heritage:
        return capture
    own = (one for one in capture.candidates.statements if not _is_replaced(one))
    return replace(capture, candidates=capture.candidates.with_statements((*own, *heritage)))


def _is_replaced(one: Statement) -> bool:
    """The book's first page knows its title better than a chapter's link does."""
    return one.origin == _ORIGIN and one.element != "type" and one.scheme != "URL"
