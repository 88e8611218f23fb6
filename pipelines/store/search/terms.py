"""One search term in one field: what its text means there."""

import re

from pipelines.store.search import marks
from pipelines.store.search.clauses import (
    SHORTEST_PREFIX,
    TRUNCATION,
    AllOf,
    AnyOf,
    Clause,
    Marked,
    QueryError,
    Words,
)
from pipelines.store.search.facets import FACETS
from pipelines.store.search.periods import period
from pipelines.store.search.udc import udc_marks
from pipelines.store.search.words import folded, is_ideograph, located, words_of

FIELDS = (
    "author", "title", "publisher", "date", "subject", "language", "contributor", "type", "format",
    "identifier",
)  # fmt: skip

_ADDRESS = re.compile(
    r"(?:https?://(?:(?:dx\.)?doi\.org/|hdl\.handle\.net/|www\.)?|doi:)(?=\S)", re.IGNORECASE
)
_RECORD_ID = re.compile(r"[0-9a-z]{12,32}")


def term(field: str | None, text: str, *, is_phrase: bool = False) -> Clause | None:
    """None for text with no word in it."""
    if field == "date":
        return period(text)
    if field == "udc":
        return _classed(text)
    if field == "language":
        return Marked((marks.mark("language", _language_code(text)),))
    if field in ("type", "format"):
        parts = tuple(Marked((marks.mark(f"{field} word", word),)) for word in words_of(text))
        return AllOf(parts) if parts else None
    bare = _ADDRESS.sub("", text)
    if not (words := _with_truncation(bare)):
        return None
    is_code = len(words) > 1 and " " not in text and any(c.isdigit() or is_ideograph(c) for c in text)
    found = Words(field, words, is_phrase or is_code or bare != text or field == "identifier")
    known = _identifying_marks(text) if field in (None, "identifier") else ()
    return AnyOf((found, Marked(known))) if known else found


def having(facet: str, value: str) -> Clause:
    """The records with exactly this value of a facet."""
    if facet not in FACETS:
        raise QueryError("unknown-field", facet)
    return Marked((marks.mark(facet, value),), (facet, value))


def titled(text: str) -> Marked:
    """The records with a title that is these words and no more."""
    return Marked((marks.mark("title", folded(text)),))


def _classed(notation: str) -> Clause | None:
    """The records with each class of the number, or with a subdivision of it."""
    if re.fullmatch("[0-9]{1,3}", notation):
        return Marked((marks.mark("udc", notation),))
    parts = tuple(Marked((mark + TRUNCATION,)) for mark in udc_marks(notation.rstrip(TRUNCATION)))
    return AllOf(parts) if parts else None


def _with_truncation(text: str) -> tuple[str, ...]:
    words = []
    for word, _, end in located(text):
        is_truncated = text.startswith(TRUNCATION, end)
        if is_truncated and len(word) < SHORTEST_PREFIX:
            raise QueryError("short-prefix", word + TRUNCATION)
        words.append(word + TRUNCATION * is_truncated)
    return tuple(words)


def _identifying_marks(text: str) -> tuple[str, ...]:
    number = marks.number_mark(text)
    record = marks.mark("id", text) if _RECORD_ID.fullmatch(text) and not text.isalpha() else None
    return tuple(filter(None, (number, record)))


def _language_code(text: str) -> str:
    from mappings.normal.languages import language_code

    return language_code(text) or text
