"""`--as-one`: one record of a site, a section or a book, from its first page and those that tell of it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from urllib.parse import unquote, urlsplit

from harvester.crawl.sections import Section
from harvester.extractors.page import Reading
from harvester.extractors.tables import phrases
from mappings.model import ELEMENTS, Description, Statement
from pipelines.choose import choose
from pipelines.choose.wording import key_of
from pipelines.normalise import normalise

MOST_PARTS = 4

_MOST_LINKS = 300
_SHORTEST_SUMMARY = 80
_LONGEST_SUMMARY = 1000
_OF_THE_WHOLE = (
    "creator",
    "contributor",
    "publisher",
    "description",
    "subject",
    "date",
    "language",
    "rights",
)
# What a publishing system says of the "about" page itself: who typed it in, and when.
_OF_THE_POST = ("opengraph", "json-ld", "microdata", "http", "url")


def parts_of(url: str, reading: Reading) -> list[str]:
    """The frames of the first page, and its "about" and title pages. A section has only its own."""
    section = Section.of(url)
    links = dict.fromkeys((*reading.links[:_MOST_LINKS], *reading.links[-_MOST_LINKS:]))
    about = (link for link in links if link != url and section.holds(link) and _is_about(link, reading))
    return list(dict.fromkeys((*reading.frames, *about)))[:MOST_PARTS]


def combined(first: Description, parts: Sequence[Description]) -> Description:
    """The first page speaks for the whole. The others fill in what it leaves blank."""
    first = replace(first, evidence={**first.evidence, "home": "yes"})
    statements = [one for one in first.statements if one.origin != "book"]
    known = _chosen(first)
    for part in parts:
        told = _chosen(part)
        for element in _OF_THE_WHOLE:
            if not _has(known, element) and (values := list(_telling(told, element))):
                statements += values
                known = known.with_statements((*known.statements, *values))
        statements += (one for one in told.all("identifier") if one.scheme in ("ISSN", "ISBN"))
    for page in (*parts, first):
        if not _has(known, "description") and (summary := _opening(page.text)):
            statements.append(Statement("description", summary, "html", tag="description"))
            break
    statements.sort(key=lambda one: ELEMENTS.index(one.element))
    return replace(first, statements=tuple(statements))


def _is_about(link: str, reading: Reading) -> bool:
    name = re.sub(r"\.\w+$", "", unquote(urlsplit(link).path).rstrip("/").rpartition("/")[2])
    is_about = phrases("pages.link.about").fullmatch
    return bool(is_about(key_of(name.replace("_", " "))) or is_about(key_of(reading.link_text(link))))


def _chosen(candidates: Description) -> Description:
    return choose(normalise(candidates), frozenset())


def _has(description: Description, element: str) -> bool:
    return bool(description.publication_date if element == "date" else description.all(element))


def _telling(part: Description, element: str) -> Iterator[Statement]:
    values = filter(None, [part.publication_date]) if element == "date" else part.all(element)
    is_personal = element in ("creator", "contributor", "date")
    return (
        one._replace(confidence=None) for one in values if not (is_personal and one.origin in _OF_THE_POST)
    )


def _opening(text: str) -> str | None:
    """The first whole sentences of a page's text."""
    paragraph = next((line for line in text.splitlines() if len(line) >= _SHORTEST_SUMMARY), "")
    sentences = re.match(rf".{{{_SHORTEST_SUMMARY // 2},{_LONGEST_SUMMARY}}}[.!?](?= |$)", paragraph)
    return sentences[0] if sentences else None
