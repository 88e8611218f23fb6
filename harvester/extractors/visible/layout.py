"""A page as lines of text, without its menus, side bars and comments."""

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from lxml.etree import Element

from harvester.extractors.markup import BLOCKS, UNSEEN, Markup, one_line
from harvester.extractors.visible.roles import roles_of

MAX_ELEMENTS = 20_000
MAX_LINES = 3000

_SKIPPED = UNSEEN | {"title", "meta", "link", "img", "button", "figcaption"}
_TAG_ROLES = {
    "nav": frozenset({"furniture"}),
    "aside": frozenset({"furniture", "box"}),
    "time": frozenset({"date"}),
}
_SPOTTED = frozenset({"author", "not_name", "published", "modified", "date"})
_LONGEST_SEAMED = 200
_NEAR = 8
"""In lines."""
_LARGEST_BOX = 60
"""In elements."""
_TEASER_TAGS = frozenset({"h1", "h2", "h3", "h4", "article"})
_LONGEST_SPOT = 60
"""In pieces of text."""
_SEAM = re.compile(r"\0(?:(?<=[a-zа-яії\d]\0)\0*(?=[A-ZА-ЯІЇЄ][^A-ZА-ЯІЇЄ])|(?<=\d\0)\0*(?=\d\d?:))")


class Spot(NamedTuple):
    """An element that its tag or class marks as a byline or a date."""

    roles: frozenset[str]
    line: int
    text: str
    element: Element


@dataclass(slots=True)
class Layout:
    lines: list[str] = field(default_factory=list)
    spots: list[Spot] = field(default_factory=list)
    """An element comes after those within it."""
    top: int | None = None
    """The line of the main heading."""

    @property
    def heading(self) -> str:
        return "" if self.top is None else self.line(self.top)

    def line(self, number: int) -> str:
        """Empty past the end, where an element with no text may stand."""
        return self.lines[number] if number < len(self.lines) else ""

    def distance(self, line: int) -> int:
        """How far a line is from the heading. What stands above it is likelier to be the site's."""
        top = self.top or 0
        return line - top if line >= top else (top - line) * 3

    def near_heading(self, reach: int) -> list[int]:
        """The numbers of the lines within reach, the nearest first."""
        top = self.top or 0
        numbers = range(max(top - reach // 3, 0), min(top + reach + 1, len(self.lines)))
        return sorted((number for number in numbers if number != self.top), key=self.distance)


def layout_of(markup: Markup, heading: Element | None, reach: int) -> Layout:
    """Reads to `reach` lines below the heading.

    This is the costliest loop of a crawl. It steps through the tree by hand, since `iterwalk` takes nearly
    twice as long, and recursion would fail on a page of unclosed tags.
    """
    keeper, reader = _Keeper(markup, heading), _Reader()
    pieces = reader.pieces
    node: Element | None = markup.root
    for _ in range(MAX_ELEMENTS):
        if node is None:
            break
        tag: str = node.tag  # type: ignore[assignment]
        is_block, opening = tag in BLOCKS, None
        if is_block and pieces:
            reader.end_line()
        is_dropped = (
            tag in _SKIPPED
            or reader.is_full
            or ((roles := _TAG_ROLES.get(tag) or roles_of(node)) and keeper.drops(node, roles, reader.layout))
        )
        if not is_dropped:
            if node is heading:
                reader.mark_heading(reach)
            elif roles and not _SPOTTED.isdisjoint(roles) and node not in keeper.around_heading:
                opening = reader.open_spot(roles | roles_of(node))
            if (text := node.text) and (pieces or not text.isspace()):
                pieces.append(text)
            if len(node):
                reader.above.append((node, is_block, opening))
                node = node[0]
                continue
        node = reader.leave(node, is_block, opening)
    if pieces:
        reader.end_line()
    return reader.layout


class _Opening(NamedTuple):
    """Where a spot begins."""

    roles: frozenset[str]
    line: int
    piece: int


class _Reader:
    """Gathers pieces of text into a layout's lines and spots."""

    def __init__(self) -> None:
        self.layout = Layout()
        self.is_full = False
        self.pieces: list[str] = []
        """Those of the line that is being read."""
        self.above: list[tuple[Element, bool, _Opening | None]] = []
        """The elements that have been entered, each as `leave` takes it."""
        self._earlier: list[str] = []
        self._last_line = MAX_LINES

    def end_line(self) -> None:
        self.layout.lines.append(_joined(self.pieces))
        self.is_full = len(self.layout.lines) > self._last_line
        self._earlier += self.pieces
        self._earlier.append(" ")
        self.pieces.clear()

    def mark_heading(self, reach: int) -> None:
        self.layout.top = len(self.layout.lines)
        self._last_line = self.layout.top + reach

    def open_spot(self, roles: frozenset[str]) -> _Opening:
        return _Opening(roles, len(self.layout.lines), len(self._earlier) + len(self.pieces))

    def leave(self, node: Element, is_block: bool, opening: _Opening | None) -> Element | None:
        """Ends an element, and those that end with it. Returns the one to read next."""
        pieces = self.pieces
        while True:
            if is_block and pieces:
                self.end_line()
            if self.is_full:
                return None
            if opening:
                self._close_spot(opening, node)
            if (text := node.tail) and (pieces or not text.isspace()):
                pieces.append(text)
            if (following := node.getnext()) is not None or not self.above:
                return following
            node, is_block, opening = self.above.pop()

    def _close_spot(self, opening: _Opening, element: Element) -> None:
        start = opening.piece
        pieces = self._earlier[start : start + _LONGEST_SPOT]
        start = max(start - len(self._earlier), 0)
        pieces += self.pieces[start : start + _LONGEST_SPOT - len(pieces)]
        self.layout.spots.append(Spot(opening.roles, opening.line, _joined(pieces), element))


class _Keeper:
    """A wrapper's class may say `sidebar` although it holds the heading or the text."""

    def __init__(self, markup: Markup, heading: Element | None) -> None:
        root, paragraphs = markup.root, markup.elements["p"][:100]
        longest = max(paragraphs, key=lambda paragraph: len((paragraph.text or "").strip()), default=root)
        self.around_heading = {root, *root.iterchildren("body")}
        if heading is not None:
            self.around_heading.update((heading, *heading.iterancestors()))
        self._around_text = {longest, *longest.iterancestors()}
        self._article = None if heading is None else next(heading.iterancestors("article"), None)

    def drops(self, element: Element, roles: frozenset[str], read: Layout) -> bool:
        if element in self.around_heading:
            return False
        if "foreign" in roles or "furniture" not in roles:
            return "foreign" in roles
        return element not in self._around_text and not ("box" in roles and self._is_articles(element, read))

    def _is_articles(self, box: Element, read: Layout) -> bool:
        """A small box within the article, or between its heading and its text, that leads to no other."""
        below = read.lines[read.top + 1 : read.top + _NEAR + 1] if read.top is not None else None
        is_above_text = (
            below is not None
            and len(below) < _NEAR
            and sum(len(line) > _LONGEST_SEAMED for line in below) < 2
        )
        if not is_above_text and (
            self._article is None or next(box.iterancestors("article"), None) is not self._article
        ):
            return False
        tags = [node.tag for node in islice(box.iter(), _LARGEST_BOX + 1)]
        return len(tags) <= _LARGEST_BOX and tags.count("time") < 3 and _TEASER_TAGS.isdisjoint(tags)


def _joined(pieces: list[str]) -> str:
    """A style sheet may set apart what the markup runs together: `<b>By</b><a>Ann Doe</a>`."""
    text = one_line("".join(pieces))
    if len(pieces) < 2 or len(text) > _LONGEST_SEAMED:
        return text
    parted, seams = _SEAM.subn(" ", "\0".join(pieces))
    return one_line(parted.replace("\0", "")) if seams else text
