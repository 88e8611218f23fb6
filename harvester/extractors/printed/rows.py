"""Labelled rows, such as `Рік видання: 1913`, in a table, a list or running text."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, islice, takewhile
from typing import NamedTuple

from lxml.etree import Element

from harvester.extractors.printed.flow import HEADINGS, Line, Piece, lines_of, pieces_from
from harvester.extractors.printed.landmarks import Label, Landmarks, label_of
from harvester.extractors.tables import table
from mappings.normal.patterns import pattern

_MOST_LABELS = 120
_MOST_LINES = 40
_MOST_PARALLEL = 3
_FARTHEST = 4
"""A value shares an ancestor with its label that is at most this far above the label."""
_LEAST_IN_BLOCK = 3
_INNER_LABEL = re.compile(r"[ .;,|]((?:[^\W\d_]{1,20} ){0,2}[^\W\d_]{1,20}): ")


class Row(NamedTuple):
    label: Label
    element: Element
    lines: list[Line]
    is_inline: bool
    """Whether the value begins in the label's line."""

    @property
    def text(self) -> str:
        return self.lines[0].text

    @property
    def is_in_table(self) -> bool:
        around = (self.element, *islice(self.element.iterancestors(), 1))
        return not self.is_inline and any(node.tag in ("td", "th", "dt") for node in around)


class Rows(NamedTuple):
    rows: list[Row]
    is_block: bool
    """Whether they are enough to be a printed description of the page's item."""


def rows_of(landmarks: Landmarks) -> Rows:
    found: defaultdict[tuple[str, str], list[Row]] = defaultdict(list)
    for element, label in islice(landmarks.labels.items(), _MOST_LABELS):
        if not landmarks.is_aside(element) and not _heads_column(element) and not _is_tab(element):
            for row in _rows(element, label, landmarks):
                found[row.label.goal, row.label.text.casefold()].append(row)
    rows = [row for same in found.values() for row in _unless_listed(same)]
    goals = {row.label.goal for row in rows} - {"subject"}
    is_block = len(goals) >= _LEAST_IN_BLOCK and not goals.isdisjoint(table("printed")["block"]["telling"])
    return Rows(rows, is_block)


def _unless_listed(same: list[Row]) -> list[Row]:
    """A label that recurs with other values belongs to a list of works.

    But one record repeats `Abstract` for a translation, and `Author` in the rows of one table.
    """
    distinct = list({row.text[:40]: row for row in reversed(same)}.values())[::-1]
    goal = same[0].label.goal
    is_of_post = goal == "subject" and same[0].is_inline and bool(same[0].lines[0].links)
    may_be_translated = goal in ("subject", "description.abstract") and not is_of_post
    if len(distinct) <= (_MOST_PARALLEL if may_be_translated else 1):
        return distinct
    tables = {next(row.element.iterancestors("table", "dl"), None) for row in distinct}
    is_one_table = len(tables) == 1 and all(row.is_in_table for row in distinct)
    return distinct if is_one_table and goal.startswith(("creator", "contributor")) else []


def _is_tab(element: Element) -> bool:
    return [node.tag for node in islice(element.iterancestors(), 2)] == ["a", "li"]


def _heads_column(element: Element) -> bool:
    cell = next((node for node in (element, *islice(element.iterancestors(), 2)) if node.tag == "th"), None)
    return cell is not None and any(other.tag == "th" for other in islice(cell.itersiblings(), 1))


def _rows(element: Element, label: Label, landmarks: Landmarks) -> Iterator[Row]:
    pieces = pieces_from(element)
    if (own := next(pieces, None)) is None or (first := _start_of_value(element, own, pieces)) is None:
        return
    # The value ends with the element that holds both it and the label.
    reach = first.climbed or int(element.tag not in ("p", "div", "li", "td", "dd"))
    value = takewhile(
        lambda piece: piece.climbed <= reach and not _ends_value(piece, element, label, landmarks),
        chain([first], pieces),
    )
    if lines := list(islice(lines_of(value), _MOST_LINES)):
        row = Row(label, element, lines, first.line == own.line)
        if _is_menu(row):
            return
        yield from _parted(row) if row.is_inline and not label.is_prose else [row]


def _is_menu(row: Row) -> bool:
    """A heading such as `Publisher` over a list of links, where the element has one value."""
    is_single = not row.label.goal.startswith(("subject", "creator", "contributor"))
    is_list = len(row.lines) > 2 and all(line.block.tag == "li" and line.links for line in row.lines[:3])
    return is_single and is_list and row.element.tag in HEADINGS


def _start_of_value(element: Element, own: Piece, pieces: Iterator[Piece]) -> Piece | None:
    """None where the label's word only begins a sentence, or nothing near follows it."""
    if (rest := own.text.partition(":")[2]).strip():
        return own._replace(text=rest, opens=None)
    has_colon = ":" in own.text
    for piece in pieces:
        has_colon = has_colon or ":" in piece.text[:3]
        if text := piece.text.lstrip(" \t\r\n\xa0:.–—"):
            is_set_off = piece.branch is not None or (
                piece.climbed and element.tag in ("b", "strong", "span")
            )
            is_value = has_colon or is_set_off or piece.line != own.line
            return piece._replace(text=text) if is_value and piece.climbed <= _FARTHEST else None
    return None


def _ends_value(piece: Piece, element: Element, label: Label, landmarks: Landmarks) -> bool:
    """At the next label or heading. Lesser headings may part an abstract."""
    if piece.opens is None or not (text := piece.text.strip()):
        return False
    around = (piece.holder, *islice(piece.holder.iterancestors(), 1))
    heading = next((str(node.tag) for node in around if node.tag in ("dt", "th", *HEADINGS)), None)
    if label.is_prose and pattern(r"<abstracts.sections>(?:\.?$|:)").match(text[:60]):
        return heading is not None and heading == element.tag
    if (following := landmarks.labels.get(piece.opens)) and (":" in text or text[0].isupper()):
        # A value may be a word that is a label elsewhere, but does not stand in the label's own markup.
        return ":" in text or piece.holder.tag == element.tag or following.section == "anywhere"
    if label.is_prose:
        return heading is not None and not (element.tag in HEADINGS and heading > str(element.tag))
    return heading is not None or text.endswith(":")


def _parted(row: Row) -> Iterator[Row]:
    """Plain text may run several rows together: `Автор: О. Коваль. Рік: 1913`."""
    label, start = row.label, 0
    for inner in _INNER_LABEL.finditer(row.text):
        words = inner[1].split()
        named = (label_of(" ".join(words[skip:]) + ":") for skip in range(len(words)))
        if (following := next(filter(None, named), None)) and following.text[0].isupper():
            yield from _part(row, label, row.text[start : inner.end(1) - len(following.text)])
            label, start = following, inner.end()
    yield from _part(row, label, row.text[start:]) if start else [row]


def _part(row: Row, label: Label, text: str) -> Iterator[Row]:
    if text := re.sub(r"(?<=\w\w)\.$", "", text.strip(" ;,|")):
        piece = row.lines[0].pieces[0]._replace(text=text, holder=row.lines[0].block)
        yield row._replace(label=label, lines=[Line(text, [piece])])
