"""The kind of resource, for the formats that know only a few."""

from collections.abc import Mapping
from functools import cache

from mappings.marc.facts import Facts
from mappings.vocabulary.types import stated_types
from mappings.vocabulary.words import table


def kind_of(facts: Facts) -> str:
    """A key of kinds.toml."""
    terms = stated_types(facts.description)
    kind = next(filter(None, map(_kind_of_term, sorted(terms, key=lambda term: "." not in term))), "webpage")
    host = facts.host
    if host and host.title and "Text.Proceedings" in terms:
        return "paper"
    if host and kind in ("webpage", "post"):
        if facts.is_in_book:
            return "chapter"
        if host.issn or (host.title and any(host[3:])):
            return "article"
    has_isbn = any(found.scheme == "ISBN" for found in facts.elements["identifier"])
    return "book" if kind == "webpage" and has_isbn else kind


def names_of(kind: str) -> Mapping[str, str]:
    """What each format calls the kind."""
    names: Mapping[str, str] = table("kinds")[kind]
    return names


@cache
def _kind_of_term(term: str) -> str | None:
    kind = next((kind for kind, row in table("kinds").items() if term in row["terms"]), None)
    return kind or (_kind_of_term(term.rpartition(".")[0]) if "." in term else None)
