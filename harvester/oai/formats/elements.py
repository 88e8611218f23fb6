"""From the elements of a record's XML to statements."""

import re
from collections.abc import Iterator, Mapping

from lxml import etree

from harvester.extractors.tables import table, target
from harvester.extractors.xmltree import XML_LANG, name_of, text_of
from mappings.model import Statement
from mappings.normal.identifiers import find_orcid
from mappings.normal.qualifiers import known_qualifiers, read_qualifier

ORIGIN = "oai"


def stated(goal: str, element: etree._Element, value: str | None = None) -> Statement:
    """`goal` is as in the tables. The value is the element's text, unless another is given."""
    text = text_of(element) if value is None else value
    return target(goal).statement(
        text, ORIGIN, name_of(element), element.get(XML_LANG) or element.get("lang")
    )


def below(root: etree._Element, path: str) -> list[etree._Element]:
    """The path's names are taken in any namespace."""
    return root.findall(re.sub(r"(?:^|(?<=/))(?=\w)", "{*}", path))


def text_at(root: etree._Element, *paths: str) -> str:
    """The first text at any of the paths."""
    return next((text for path in paths for one in below(root, path) if (text := text_of(one))), "")


def by_paths(root: etree._Element, goals: Mapping[str, str]) -> Iterator[Statement]:
    return (stated(goal, element) for path, goal in goals.items() for element in below(root, path))


def relation_named(name: str) -> str | None:
    """The goal for a type of relation; None for one that is left out."""
    known = read_qualifier("relation", name).qualifier
    qualifier = table("oai")["relations"].get(
        name.lower(), known if known in known_qualifiers("relation") else None
    )
    return None if qualifier == "" else f"relation.{qualifier or ''}"


def orcid_in(name: etree._Element) -> str | None:
    texts = (*map(text_of, below(name, "nameIdentifier")), name.get("valueURI", ""))
    return find_orcid(" ".join(texts))


def page_range(first: str, last: str) -> str:
    return f"{first}-{last}" if first and last and first != last else first
