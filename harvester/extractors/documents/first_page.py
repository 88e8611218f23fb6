"""What a document's first page tells, where its properties do not. All but printed numbers is a guess."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, takewhile
from statistics import median

from harvester.extractors.documents.contents import E_BOOKS, Line
from harvester.extractors.tables import phrases
from harvester.extractors.visible.fields import class_numbers
from mappings.model import Statement
from mappings.normal.bodies import corporate_kind
from mappings.normal.days import YEAR, find_dates
from mappings.normal.names import is_surely_person, read_names
from mappings.normal.text import clean_text, is_cyrillic

_DOI = re.compile(r"(?:\bdoi:? ?|doi\.org/)(10\.\d{4,9}/\S*\w)", re.IGNORECASE)
_TOWN = r"(?:[мг]\. ?)?[^\W\d_][^\W\d_a-z]?[\w-]*[^\W\d_]"
_IMPRINT = re.compile(rf"(?:{_TOWN}(?: ?[–—-] ?|, | ))?({YEAR})(?: ?(?:[рг]\.?|рік|год))?")
_NUMBER_LINE = re.compile(r"(?:УДК|ББК|UDC|ISSN|ISBN|DOI)\b", re.IGNORECASE)
_STEM = re.compile(r"\b[^\W\d_]{4}")
_TITLE_REACH = 25
_TITLE_PAGE_LINES = range(3, _TITLE_REACH)
_TITLE_LENGTHS = range(5, 400)
_LARGER = 1.15
_LONGEST_LINE = 500


def read_first_page(lines: Sequence[Line], declared: Sequence[Statement]) -> Iterator[Statement]:
    lines = [Line(text, line.size) for line in lines if (text := clean_text(line.text[:_LONGEST_LINE]))]
    texts = [line.text for line in lines]
    known = {found.element for found in declared if not found.guess}
    if place := _title_place(lines):
        if "title" not in known:
            yield _guess("title", " ".join(texts[place.start : place.stop]))
        if "creator" not in known:
            above, below = texts[max(0, place.start - 3) : place.start], texts[place.stop : place.stop + 4]
            below = list(
                takewhile(lambda text: not phrases("documents.first_page.others").search(text), below)
            )
            bylines = _bylines(below) or _bylines(above[::-1])[::-1]
            yield from (_guess("creator", byline) for byline in bylines)
    if "date" not in known and (date := _date(texts)):
        yield _guess("date", date, "issued")
    if "identifier" not in known and len(dois := set(_DOI.findall("\n".join(texts[:_TITLE_REACH])))) == 1:
        yield Statement("identifier", dois.pop(), "text", scheme="DOI", tag="first page")
    yield from class_numbers(texts)


def is_stale_title(found: Statement, lines: Sequence[Line]) -> bool:
    """A file saved from another keeps that one's title, of which its own title page has not a word."""
    if found.element != "title" or found.origin in E_BOOKS or len(lines) not in _TITLE_PAGE_LINES:
        return False
    page = " ".join(line.text[:_LONGEST_LINE] for line in lines).casefold()
    stems = _STEM.findall(found.value[:_LONGEST_LINE].casefold())
    if not stems or is_cyrillic(found.value) != is_cyrillic(page) or any(stem in page for stem in stems):
        return False
    return _IMPRINT.fullmatch(lines[-1].text.strip()) is not None and _title_place(lines) is not None


def _guess(element: str, value: str, qualifier: str | None = None) -> Statement:
    return Statement(element, value, "text", qualifier, tag="first page", guess=True)


def _title_place(lines: Sequence[Line]) -> range | None:
    """The lines in the largest type; on a page set in one size, the first lines in capitals."""
    if not lines:
        return None
    usual = median(line.size for line in lines for _ in range(1 + len(line.text) // 20))
    blocks = []
    above = ["", *(line.text for line in lines)]
    looks = [
        (line.size, line.text.isupper(), _is_no_title(line.text, before))
        for line, before in zip(lines[:_TITLE_REACH], above, strict=False)
    ]
    for (size, is_upper, is_no_title), places in groupby(range(len(looks)), looks.__getitem__):
        first, *rest = places
        end = first + 1 + len(rest)
        goes_on = (
            is_upper and end < len(lines) and phrases("documents.first_page.sequel").match(lines[end].text)
        )
        place = range(first, end + bool(goes_on and lines[end].size == size))
        text = " ".join(lines[number].text for number in place)
        is_larger = size > usual * _LARGER
        # One word in large type is as often a journal's name or a section's.
        if not is_no_title and (is_larger or is_upper) and len(text) in _TITLE_LENGTHS:
            blocks.append(
                (" " in text, size if is_larger else 0, is_upper and is_cyrillic(text), -first, place)
            )
    return max(blocks)[-1] if blocks else None


def _is_no_title(text: str, above: str) -> bool:
    """A title page also sets its institution, its author and its class number in capitals."""
    goes_on = phrases("documents.first_page.rest_of_name").match(text) and _is_institution(above)
    if goes_on or _is_institution(text) or phrases("documents.first_page.formula").fullmatch(text):
        return True
    is_mostly_letters = sum(map(str.isalpha, text)) > len(text) / 2
    return not is_mostly_letters or bool(_NUMBER_LINE.match(text)) or _is_byline(text)


def _is_institution(text: str) -> bool:
    """A Cyrillic name has its noun in the nominative, where a title about libraries has another case."""
    if is_cyrillic(text):
        return phrases("documents.first_page.institution").match(text) is not None
    return text.isupper() and corporate_kind(" ".join(text.split()[:3])) == "body"


def _bylines(texts: Sequence[str]) -> list[str]:
    """The first run of lines that name people."""
    return next((list(run) for is_byline, run in groupby(texts, _is_byline) if is_byline), [])


def _is_byline(text: str) -> bool:
    names = read_names(text)
    are_people = all(name.kind == "person" and not name.role for name in names)
    return are_people and any(is_surely_person(name.value) for name in names)


def _date(texts: Sequence[str]) -> str | None:
    """A date on a line of its own near the top, or the `Київ – 2019` that ends a title page."""
    for text in texts[:10]:
        for found in find_dates(text):
            if len(text) - (found.end - found.start) <= len(" року"):
                return found.value
    # A full page of text may end in a page number that looks like a year.
    imprint = texts and _IMPRINT.fullmatch(texts[-1])
    if imprint and texts[-1].isdigit() and len(texts) > _TITLE_REACH:
        return None
    return imprint[1] if imprint else None
