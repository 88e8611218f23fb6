"""Types of resource: their labels, and the codes that follow from them."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from mappings.model import Description
from mappings.vocabulary.words import table


class Content(NamedTuple):
    """A section of contents.toml."""

    designation: Mapping[str, str]
    unimarc: str
    marc21: str
    file_type: str
    rda: str
    rda_code: str
    wordless: bool = False


def type_label(term: str, language: str) -> str | None:
    """None for what is neither a DCMI Type nor a dotted term."""
    row = table("types").get(term)
    return str(row[language]) if row else None


@cache
def traits_of(term: str) -> Mapping[str, str]:
    """A known term's keys in types.toml, laid over those of the terms above it."""
    above = term.rpartition(".")[0]
    return {**(traits_of(above) if above else {}), **table("types")[term]}


def stated_types(description: Description) -> list[str]:
    return [found.value for found in description.all("type") if found.value in table("types")]


def main_traits(description: Description) -> Mapping[str, str]:
    """Those of the first known type, or of a later one that refines it; with none, those of a text."""
    main, *others = stated_types(description) or ["Text"]
    for term in others:
        if term.startswith(f"{main}."):
            main = term
    return traits_of(main)


@cache
def content_of(name: str) -> Content:
    return Content(**table("contents")[name])
