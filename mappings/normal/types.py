"""Resource types: the DCMI Type vocabulary, the dotted terms below it, and what repositories call them."""

import re
from functools import cache, lru_cache

from mappings.normal.patterns import pattern
from mappings.normal.tables import by_spelling, spelling_key, table

_LONGEST_NAME = 120
_VOCABULARY = re.compile(
    r"^(?:(?:https?://|info:)\S*[/#](?=\S)|(?:schema|dcmitype|dctype|bibo):)", re.IGNORECASE
)


def known_types() -> tuple[str, ...]:
    """The DCMI Types, then the dotted terms."""
    return tuple(table("types")["terms"])


def dcmi_type(term: str) -> str | None:
    """The DCMI Type that a term is or lies below; None for text that is no term."""
    types = table("types")
    if term not in types["terms"]:
        return None
    parts = term.split(".")
    return str(types["above"].get(".".join(parts[:2])) or types["above"].get(parts[0], parts[0]))


@lru_cache(maxsize=1024)
def normal_type(text: str) -> str | None:
    """The term for a type; the text itself when it has none; None when it tells no type at all."""
    # A bilingual repository gives both names at once: `Thèse / Thesis`.
    keys = [spelling_key(_VOCABULARY.sub("", name)) for name in (text, *text.split(" / "))]
    if term := next(filter(None, map(_terms().get, keys)), None):
        return term
    if not _no_types().isdisjoint(keys):
        return None
    name = _VOCABULARY.sub("", text)[:_LONGEST_NAME]
    return next(
        (term for term in table("types")["phrases"] if pattern(f"<types.phrases.{term}>").search(name)), text
    )


def type_told_by(text: str) -> str | None:
    """The type that a title, a note or an abstract gives its own item: `Data from: ...`."""
    ends = text if len(text) < _LONGEST_NAME * 2 else f"{text[:_LONGEST_NAME]} {text[-_LONGEST_NAME:]}"
    return next((term for term, words in _told().items() if words.match(ends)), None)


@cache
def _told() -> dict[str, re.Pattern[str]]:
    return {term: pattern(f"<types.told.{term}>") for term in table("types")["told"]}


@cache
def _terms() -> dict[str, str]:
    return by_spelling(table("types")["terms"])


@cache
def _no_types() -> frozenset[str]:
    return frozenset(map(spelling_key, table("types")["no_type"].split(",")))
