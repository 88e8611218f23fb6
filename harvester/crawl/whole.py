"""`--as-one`: one record of a site, a section or a book, from its first page and those that tell of it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import unquote, urlsplit

from harvester.crawl.sections import Section
from harvester.extractors.encoding import decode
from harvester.extractors.page import Page, Reading
from harvester.extractors.tables import phrases
from mappings.model import Description, Statement
from pipelines.choose import choose
from pipelines.choose.wording import key_of
from pipelines.normalise import normalise

MOST_PARTS = 4

_MOST_LINKS = 300
_SHORTEST_SUMMARY = 80
_LONGEST_SUMMARY = 1000
_FOOTER = 20_000
_COPYRIGHT_YEAR = re.compile(r"(?:©|&copy;|&#169;)[^<>\d]{0,100}((?:19|20)\d\d)\b")
_STANDARD_NUMBER = re.compile(r"\b(IS[SB]N)[: ]{1,2}(\d[\d-]{7,15}[\dX])\b")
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


def combined(first: Description, page: Page, parts: Sequence[Description]) -> Description:
    """The first page speaks for the whole. The others, and last its footer, fill in what it leaves blank."""
    own = (one for one in first.statements if one.origin != "book" or one.value == "Text.Monograph")
    first = replace(first, statements=tuple(own), evidence={**first.evidence, "home": "yes"})
    known = _chosen(first)
    blanks = [element for element in _OF_THE_WHOLE if not _has(known, element)]
    told = [_telling(_chosen(part)) for part in parts]
    told += [[_opening(part.text)] for part in parts]
    told.append([_first_year(page)])
    statements = list(first.statements)
    for element in blanks:
        lists = ([one for one in values if one and one.element == element] for values in told)
        statements += next(filter(None, lists), [])
    for part in parts:
        numbers = _STANDARD_NUMBER.findall(part.text)
        statements += (
            Statement("identifier", number, "text", None, kind, tag=kind) for kind, number in numbers
        )
    return first.with_statements(statements)


def _is_about(link: str, reading: Reading) -> bool:
    name = re.sub(r"\.\w+$", "", unquote(urlsplit(link).path).rstrip("/").rpartition("/")[2])
    is_about = phrases("pages.link.about").fullmatch
    return bool(is_about(key_of(name.replace("_", " "))) or is_about(key_of(reading.link_text(link))))


def _chosen(candidates: Description) -> Description:
    return choose(normalise(candidates), frozenset())


def _has(description: Description, element: str) -> bool:
    return bool(description.publication_date if element == "date" else description.all(element))


def _telling(part: Description) -> list[Statement | None]:
    found = (one for one in part.statements if one.element != "date" or one == part.publication_date)
    return [
        one._replace(confidence=None)
        for one in found
        if not (one.element in ("creator", "contributor", "date") and one.origin in _OF_THE_POST)
    ]


def _opening(text: str) -> Statement | None:
    """The first whole sentences of a page's text."""
    paragraph = next((line for line in text.splitlines() if len(line) >= _SHORTEST_SUMMARY), "")
    sentences = re.match(rf".{{{_SHORTEST_SUMMARY // 2},{_LONGEST_SUMMARY}}}[.!?](?= |$)", paragraph)
    if not sentences or phrases("pages.book.legal").search(sentences[0]):
        return None
    return Statement("description", sentences[0], "text", "abstract", tag="about")


def _first_year(page: Page) -> Statement | None:
    """Of the last copyright line. This year alone says nothing, since a template may print it."""
    years = _COPYRIGHT_YEAR.findall(decode(page.body, page.headers.get("content-type", ""))[-_FOOTER:])
    if not years or int(years[-1]) >= page.fetched.year:
        return None
    return Statement("date", years[-1], "text", tag="copyright")
