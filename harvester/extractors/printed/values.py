"""From labelled rows to statements."""

import re
from collections.abc import Callable, Iterator
from itertools import takewhile

from harvester.extractors.markup import text_of
from harvester.extractors.printed.abstracts import paragraphs
from harvester.extractors.printed.flow import Line
from harvester.extractors.printed.rows import Row, Rows
from harvester.extractors.printed.tags import is_control
from harvester.extractors.tables import phrases, table, target
from mappings.model import Statement, is_normal_date
from mappings.normal.classes import NOTATION
from mappings.normal.dates import normal_date
from mappings.normal.identifiers import normal_identifier
from mappings.normal.languages import language_codes
from mappings.normal.patterns import pattern
from mappings.normal.tables import spelling_key
from mappings.normal.types import dcmi_type, normal_type

Values = Iterator[tuple[str, str]]
"""Each value with its target."""

_LONGEST_VALUE = 600
_LONGEST_NAME = 200
_LONGEST_TERM = 90
_STANDARD_NUMBER = re.compile(r"\d[\d-]{6,15}[\dXxХх]")
_SERIES_NUMBER = re.compile(r" ?[;,] ?((?:[^\W\d]{1,6}\.? ?|№ ?)?\d[\w/-]*)\.?$")


def row_statements(found: Rows, window_title: str) -> Iterator[Statement]:
    for row in _with_subtitle(found.rows):
        label = row.label
        if _is_believed(row, found, window_title) and (label.is_prose or len(row.text) < _LONGEST_VALUE):
            is_linked = label.section == "linked"
            origin = "rows" if found.is_block and not is_linked else "text"
            tag = "categories" if is_linked else label.text
            read = _READERS.get(label.goal) or _READERS.get(target(label.goal).element, _first_line)
            yield from (target(goal).statement(value, origin, tag) for goal, value in read(row) if value)


def _with_subtitle(rows: list[Row]) -> Iterator[Row]:
    subtitle = next((row.text for row in rows if row.label.goal == "title.subtitle"), None)
    for row in rows:
        if row.label.goal == "title" and subtitle and subtitle not in row.text:
            yield row._replace(lines=[row.lines[0]._replace(text=f"{row.text} : {subtitle}")])
        elif row.label.goal != "title.subtitle":
            yield row


def _is_believed(row: Row, found: Rows, window_title: str) -> bool:
    """Outside a printed description, most labels are ordinary words."""
    goal, section = row.label.goal, row.label.section
    if section == "anywhere" or (found.is_block and section != "linked"):
        return True
    if goal == "subject":
        return bool(row.lines[0].links)
    if goal == "title":
        # A page about a book prints that book's title too.
        return spelling_key(row.text) in spelling_key(window_title)
    if goal == "description":
        return not row.is_inline
    return goal in table("printed")["block"]["alone"] and (row.is_in_table or row.is_inline)


def _cell(row: Row) -> list[Line]:
    """The lines of a value that has several: those of one cell, or of a run of like cells."""
    first = row.lines[0].pieces[0].branch
    if row.is_inline and not row.lines[0].text.endswith((",", ";")):
        return row.lines[:1]

    def belongs(line: Line) -> bool:
        branch = next(piece.branch for piece in line.pieces if piece.text.strip())
        if branch is first or branch is None or first is None:
            return branch is first
        is_like = (branch.tag, branch.get("class")) == (first.tag, first.get("class"))
        return is_like and (
            branch.tag in ("dd", "li", "a") or (bool(branch.get("class")) and branch.tag != "p")
        )

    return [row.lines[0], *takewhile(belongs, row.lines[1:])]


def _first_line(row: Row) -> Values:
    yield row.label.goal, row.text


def _all_lines(row: Row) -> Values:
    text = " ".join(line.text for line in _cell(row))
    yield row.label.goal, text if len(text) < _LONGEST_VALUE else row.text


def _names(row: Row) -> Values:
    for line in _cell(row):
        items = line.items if len(line.links) == len(line.items) else [line.text]
        yield from ((row.label.goal, item) for item in items if len(item) < _LONGEST_NAME)


def _subjects(row: Row) -> Values:
    """Links among other words are the terms, and the rest is a blog's date or a button."""
    lines = _cell(row)
    if lines[0].links and all(map(is_control, lines[0].links)):
        return
    if row.label.section == "linked" or (lines[0].links and row.is_inline and len(lines[0].items) == 1):
        linked = [text_of(link) for line in lines for link in line.links if not is_control(link)]
        is_mostly_linked = sum(map(len, linked)) * 2 > len(row.text) or row.label.section == "linked"
        items = linked if is_mostly_linked and " > " not in row.text else [row.text]
    else:
        items = [item for line in lines for item in line.items]
    if all(
        len(term) < _LONGEST_TERM or " > " in term for item in items for term in re.split("[,;.·•]", item)
    ):
        yield from ((row.label.goal, item) for item in items)


def _class_number(row: Row) -> Values:
    if number := re.match(rf"{NOTATION}(?:[;,] ?{NOTATION})*", row.text):
        yield row.label.goal, number[0]


def _prose(row: Row) -> Values:
    """After a label in the same line, further paragraphs are more likely the work's own text."""
    if row.label.goal == "description" and phrases("printed.words.collation").match(row.text):
        yield "format.extent", row.text
        return
    is_in_cell = row.element.tag in ("td", "th", "dt") or pattern("<abstracts.sections>:").match(row.text)
    yield row.label.goal, paragraphs(row.lines[:1] if row.is_inline and not is_in_cell else row.lines)


def _date(row: Row) -> Values:
    """A place may come first: `Rouen, France, 1470-1480`."""
    if text := next(filter(_is_date, (row.text, re.sub(r"^(?:[^\d,]+, )+", "", row.text))), None):
        yield row.label.goal, text


def _is_date(text: str) -> bool:
    value, warning = normal_date(text, "day-first")
    return bool(value) and not warning and is_normal_date(value or "")


def _imprint(row: Row) -> Values:
    """`Published` may be followed by a date or by a whole imprint."""
    text = ", ".join(row.lines[0].items)
    if (
        len(text) < 30
        and _is_date(row.text)
        and not re.search(r"[^\W\d]{3}.*[,:] ?\d{4}", re.sub(r"\w+ \d\d?,", "", text))
    ):
        yield "date.issued", row.text
    elif len(text) < _LONGEST_NAME and text[:1].isalpha() and not re.search(r"\d:\d\d", text):
        yield "publisher", text


def _publisher(row: Row) -> Values:
    if len(row.text) < _LONGEST_NAME:
        yield row.label.goal, row.text


def _language(row: Row) -> Values:
    """A list of languages that are links is the interface's."""
    lines = _cell(row)
    if sum(len(line.links) for line in lines) < 2:
        yield from (("language", line.text) for line in lines if language_codes(line.text))


def _type(row: Row) -> Values:
    for item in (item for line in _cell(row) for item in line.items):
        if dcmi_type(normal_type(item) or ""):
            yield "type", item


def _format(row: Row) -> Values:
    """Catalogues call the kind of an item its format; shops, the size of its pages."""
    yield from _type(row) if row.label.text[0].isupper() else ()


def _standard_numbers(row: Row) -> Values:
    scheme = row.label.goal.partition(":")[2]
    for number in _STANDARD_NUMBER.findall(row.text)[:2]:
        found = normal_identifier(number, "ISSN" if len(number) < 10 else scheme)
        if found.scheme and not found.warning:
            yield f"identifier:{found.scheme}", found.value


def _doi(row: Row) -> Values:
    if (found := normal_identifier(row.text.split()[0])).scheme == "DOI":
        yield row.label.goal, found.value


def _edition(row: Row) -> Values:
    if phrases("printed.words.edition").search(row.text[:_LONGEST_TERM]):
        yield row.label.goal, row.text


def _series(row: Row) -> Values:
    number = _SERIES_NUMBER.search(row.text)
    yield "relation.series", row.text[: number.start()] if number else row.text.rstrip(";")
    if number:
        yield "relation.seriesNumber", number[1]


def _pages(row: Row) -> Values:
    """A single number is the size of a book."""
    if row.text.isdecimal():
        yield "format.extent", f"{row.text} pages"
    elif re.search(r"\d ?[-–—] ?\d", row.text):
        yield row.label.goal, row.text


def _numbering(row: Row) -> Values:
    """Journal software puts the whole numbering under `Issue`."""
    if re.fullmatch(r"\d[\d()/ –-]{0,12}", row.text):
        yield row.label.goal, row.text


def _government(row: Row) -> Values:
    level = row.text.split()[0].lower().replace("federal", "national")
    if level in ("national", "state", "local", "international", "yes"):
        yield "type.government:marcgt", level.replace("yes", "undetermined")


_READERS: dict[str, Callable[[Row], Values]] = {
    "creator": _names,
    "contributor": _names,
    "subject": _subjects,
    "subject:UDC": _class_number,
    "subject:BBK": _class_number,
    "subject:DDC": _class_number,
    "description": _prose,
    "description.edition": _edition,
    "description.degree": _first_line,
    "description.institution": _first_line,
    "description.audience": _first_line,
    "date": _date,
    "rights": _all_lines,
    "publisher": _publisher,
    "publisher.imprint": _imprint,
    "language": _language,
    "type": _type,
    "type.government": _government,
    "format": _format,
    "format.extent": _first_line,
    "identifier:ISBN": _standard_numbers,
    "identifier:ISSN": _standard_numbers,
    "identifier:DOI": _doi,
    "relation.series": _series,
    "relation.pages": _pages,
    "relation.volume": _numbering,
    "relation.issue": _numbering,
}
