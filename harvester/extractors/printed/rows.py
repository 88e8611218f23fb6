"""Labelled rows, such as `Рік видання: 1913`, in a table, a list or running text."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lxml.etree import Element

from harvester.extractors.printed.flow import Line, Piece, lines_of, pieces_from
from harvester.extractors.printed.landmarks import Label, Landmarks, label_of
from harvester.extractors.tables import table
from mappings.normal.patterns import pattern

_MOST_LABELS = 120
_MOST_LINES = 40
_FARTHEST = 4
"""A value shares an ancestor with its label that is at most this far above the label."""
_LEAST_IN_BLOCK = 3
_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_INNER_LABEL = re.compile(r"[ .;,|]+((?:[^\W\d_]+ ){0,2}[^\W\d_]+): ")


class Row(NamedTuple):
    label: Label
    element: Element
    lines: list[Line]
    is_inline: bool
    """Whether the value begins in the label's line."""

    @property
    def text(self) -> str:
        return self.lines[0].text


class Rows(NamedTuple):
    rows: list[Row]
    is_block: bool
    """Whether they are enough to be a printed description of the page's item."""


def rows_of(landmarks: Landmarks) -> Rows:
    """A label that recurs with other values belongs to a list of works, and is left out."""
    found: defaultdict[tuple[str, str], list[Row]] = defaultdict(list)
    is_worth_reading = len({label.goal for label in landmarks.labels.values()}) >= _LEAST_IN_BLOCK
    for element, label in islice(landmarks.labels.items(), _MOST_LABELS):
        is_wanted = (
            is_worth_reading
            or label.section != "in_block"
            or label.goal in ("description", "subject", "title", "creator")
        )
        if is_wanted and not landmarks.is_aside(element) and not _heads_column(element):
            for row in _rows(element, label, landmarks):
                found[row.label.goal, row.label.text.casefold()].append(row)
    rows = [row for same in found.values() for row in _unless_listed(same)]
    goals = {row.label.goal for row in rows if row.label.section != "linked" and row.label.goal != "subject"}
    is_block = len(goals) >= _LEAST_IN_BLOCK and not goals.isdisjoint(table("printed")["block"]["telling"])
    return Rows(rows, is_block)


def _unless_listed(same: list[Row]) -> list[Row]:
    distinct = list({row.text[:40]: row for row in reversed(same)}.values())[::-1]
    # A record repeats a label in the very next row, or once for a translation.
    places = {(parent := row.element.getparent()) is not None and parent.getparent() for row in distinct}
    is_parallel = same[0].label.goal in ("subject", "description.abstract") and len(distinct) <= 3
    is_series = (
        same[0].label.goal.startswith(("creator", "contributor"))
        and len(places) == 1
        and same[0].element.tag in ("td", "th", "dt")
    )
    return distinct if len(distinct) == 1 or is_parallel or is_series else []


def _heads_column(element: Element) -> bool:
    cell = next((node for node in (element, *islice(element.iterancestors(), 2)) if node.tag == "th"), None)
    return cell is not None and any(other.tag == "th" for other in islice(cell.itersiblings(), 1))


def _rows(element: Element, label: Label, landmarks: Landmarks) -> Iterator[Row]:
    """Plain text may run several rows together: `Автор: О. Коваль. Рік: 1913`."""
    pieces = _value(element, label, landmarks)
    lines = list(islice(lines_of(pieces), _MOST_LINES))
    if not lines:
        return
    is_inline = lines[0].pieces[0].line == next(pieces_from(element)).line
    start = 0
    text = lines[0].text
    for inner in (
        _INNER_LABEL.finditer(text) if is_inline and not label.goal.startswith("description") else ()
    ):
        words = inner[1].split()
        named = (label_of(" ".join(words[skip:]) + ":") for skip in range(len(words)))
        if (following := next(filter(None, named), None)) and following.text[0].isupper():
            end = inner.end(1) - len(following.text)
            yield Row(label, element, [_part(lines[0], text[start:end])], is_inline)
            label, start = following, inner.end()
    yield Row(label, element, [_part(lines[0], text[start:])] if start else lines, is_inline)


def _part(line: Line, text: str) -> Line:
    text = re.sub(r"(?<=\w\w)\.$", "", text.strip(" ;,|"))
    return Line(text, [line.pieces[0]._replace(text=text)])


def _value(element: Element, label: Label, landmarks: Landmarks) -> Iterator[Piece]:
    """The text after a label, up to the next label or heading, within the element that holds them both."""
    pieces = pieces_from(element)
    if (own := next(pieces, None)) is None:
        return
    reach = None
    if (rest := own.text.partition(":")[2]).strip():
        reach = own.climbed or int(element.tag not in ("p", "div", "li", "td", "dd"))
        yield own._replace(text=rest, opens=None)
    has_colon = ":" in own.text
    for piece in pieces:
        if reach is None:
            has_colon = has_colon or ":" in piece.text[:3]
            if not (text := piece.text.lstrip(" \t\r\n\xa0:.–—")):
                continue
            # A word that only begins a sentence is no label.
            is_run_on = (
                piece.line == own.line
                and not has_colon
                and piece.branch is None
                and element.tag not in ("b", "strong", "span")
            )
            if (
                piece.climbed > _FARTHEST
                or is_run_on
                or (not piece.climbed and not has_colon and piece.line == own.line)
            ):
                return
            reach, piece = piece.climbed, piece._replace(text=text)
        if piece.climbed > reach or _ends_value(piece, element, label, landmarks):
            return
        yield piece


def _ends_value(piece: Piece, element: Element, label: Label, landmarks: Landmarks) -> bool:
    text = piece.text.strip()
    if not text or piece.opens is None:
        return False
    is_prose = label.goal.startswith("description")
    if is_prose and pattern(r"<abstracts.sections>(?:\.?$|:)").match(text[:60]):
        return piece.holder.tag == element.tag and element.tag in _HEADINGS
    following = landmarks.labels.get(piece.opens)
    if following and (":" in text or text[0].isupper()) and piece.holder.tag != "a":
        # A type or a format may be called as a label is, but does not stand in the label's own markup.
        return ":" in text or piece.holder.tag == element.tag or following.section == "anywhere"
    around = (piece.holder, *islice(piece.holder.iterancestors(), 1))
    is_heading = any(node.tag in ("dt", "th", *_HEADINGS) for node in around)
    return is_heading or (not is_prose and text.endswith(":"))
