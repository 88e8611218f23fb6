"""The text of an element, or the text that follows a label, as lines."""

from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from typing import NamedTuple

from lxml.etree import Element

from harvester.extractors.markup import BLOCKS, UNSEEN, one_line

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")

_MAX_STEPS = 1500
_SKIPPED = UNSEEN | {"button", "nav", "figure"}
_STYLES = ("i", "em", "sub", "sup")
_SEPARATORS = " \t\r\n\xa0,;|·•/#."


class Piece(NamedTuple):
    """One run of text."""

    text: str
    holder: Element
    opens: Element | None
    """The element that this text begins: its holder, or the `br` before it."""
    line: int
    climbed: int
    """How many ancestors of the starting element have been reached."""
    branch: Element | None
    """The starting element's sibling, or its ancestor's, in which the text stands."""


class Line(NamedTuple):
    text: str
    pieces: list[Piece]

    @property
    def items(self) -> list[str]:
        """The texts of the links or spans that are all there is in the line; else the line as one item."""
        units = [(unit, "".join(piece.text for piece in run)) for unit, run in groupby(self.pieces, _unit)]
        is_list = all(unit is not None or not text.strip(_SEPARATORS) for unit, text in units)
        found = [one_line(text) for unit, text in units if unit is not None and text.strip(_SEPARATORS)]
        return found if is_list and found else [self.text]

    @property
    def links(self) -> list[Element]:
        return [unit for unit, _ in groupby(self.pieces, _unit) if unit is not None and unit.tag == "a"]

    @property
    def block(self) -> Element:
        """The nearest element round the line's start that is no part of a line."""
        holder = self.pieces[0].holder
        return next((node for node in (holder, *holder.iterancestors()) if node.tag in BLOCKS), holder)


def pieces_from(start: Element) -> Iterator[Piece]:
    """The text within an element, and then all that follows it."""
    node, depth, line, climbed, branch = start, 0, 0, 0, None
    for _ in range(_MAX_STEPS):
        line += node.tag in BLOCKS
        if node.tag not in _SKIPPED:
            if node.text:
                yield Piece(node.text, node, node, line, climbed, branch)
            if len(node):
                node, depth = node[0], depth + 1
                continue
        while True:
            line += node.tag in BLOCKS
            if (parent := node.getparent()) is None:
                return
            if not depth:
                climbed, branch = climbed or 1, None
            if node.tail:
                yield Piece(node.tail, parent, node if node.tag == "br" else None, line, climbed, branch)
            if (following := node.getnext()) is not None:
                node, branch = following, branch if depth else following
                break
            node = parent
            depth, climbed = (depth - 1, climbed) if depth else (0, climbed + 1)


def lines_of(pieces: Iterable[Piece]) -> Iterator[Line]:
    for _, group in groupby(pieces, lambda piece: piece.line):
        run = list(group)
        if text := one_line("".join(piece.text for piece in run)):
            yield Line(text, run)


def lines_within(element: Element) -> Iterator[Line]:
    def within() -> Iterator[Piece]:
        for piece in pieces_from(element):
            if piece.climbed:
                return
            yield piece

    return lines_of(within())


def _unit(piece: Piece) -> Element | None:
    around = [piece.holder, *islice(piece.holder.iterancestors(), 2)]
    link = next((node for node in around if node.tag == "a"), None)
    if link is not None:
        return link
    span = next((node for node in around[:2] if node.tag not in _STYLES), None)
    return span if span is not None and span.tag == "span" and all(it.tag in _STYLES for it in span) else None
