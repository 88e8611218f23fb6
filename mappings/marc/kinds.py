"""The kind of resource, for the formats that know only a few."""

from collections.abc import Mapping
from functools import cache

from mappings.marc.facts import Facts
from mappings.vocabulary.types import stated_types
from mappings.vocabulary.words import table

_WEB_ORIGINS = ("json-ld", "microdata", "opengraph", "html")


def kind_of(facts: Facts) -> str:
    """A key of kinds.toml."""
    terms = stated_types(facts.description)
    kind = next(filter(None, map(_kind_of_term, sorted(terms, key=lambda term: "." not in term))), "webpage")
    host = facts.host
    is_signed = any(name.kind == "person" and not name.role for name in facts.elements["creator"])
    if "Text.Proceedings" in terms and (is_signed or (host and host.title)):
        return "paper"
    if kind in ("webpage", "post") and facts.is_in_book:
        return "chapter"
    if kind in ("webpage", "post") and _is_in_journal(facts, kind == "post"):
        return "article"
    has_isbn = any(found.scheme == "ISBN" for found in facts.elements["identifier"])
    return "book" if kind == "webpage" and has_isbn else kind


def _is_in_journal(facts: Facts, is_article: bool) -> bool:
    """A news story has no DOI, and its host is named only in the markup for search engines."""
    host = facts.host
    if host and (host.issn or (host.title and any(host[3:]))):
        return True
    if is_article and any(found.scheme == "DOI" for found in facts.elements["identifier"]):
        return True
    named = (found for found in facts.elements["relation"] if host and found.value == host.title)
    return is_article and any(found.origin not in _WEB_ORIGINS for found in named)


def names_of(kind: str) -> Mapping[str, str]:
    """What each format calls the kind."""
    names: Mapping[str, str] = table("kinds")[kind]
    return names


@cache
def _kind_of_term(term: str) -> str | None:
    kind = next((kind for kind, row in table("kinds").items() if term in row["terms"]), None)
    return kind or (_kind_of_term(term.rpartition(".")[0]) if "." in term else None)
