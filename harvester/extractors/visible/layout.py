"""A page as lines of text, without its menus, side bars and comments."""

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from lxml import etree
from lxml.html import HtmlElement

from harvester.extractors.markup import BLOCKS, UNSEEN, one_line
from harvester.extractors.visible.roles import roles_of

MAX_ELEMENTS = 20_000
MAX_LINES = 3000

_SKIPPED = UNSEEN | {"title", "meta", "link", "img", "button", "figcaption"}
_TAG_ROLES = {"nav": frozenset({"furniture"}), "aside": frozenset({"furniture"}), "time": frozenset({"date"})}
_SPOTTED = frozenset({"author", "not_name", "published", "modified", "date"})
_LONGEST_SEAMED = 200
_LONGEST_SPOT = 60
"""In pieces of text."""
_SEAM = re.compile(r"\0(?:(?<=[a-zа-яії\d]\0)\0*(?=[A-ZА-ЯІЇЄ][^A-ZА-ЯІЇЄ])|(?<=\d\0)\0*(?=\d\d?:))")


class Spot(NamedTuple):
    """An element that its tag or class marks as a byline or a date."""

    roles: frozenset[str]
    line: int
    text: str
    element: HtmlElement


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


def layout_of(root: HtmlElement, heading: HtmlElement | None, reach: int) -> Layout:
    """Reads to `reach` lines below the heading. The costliest loop of a crawl, and so kept flat."""
    layout = Layout()
    lines = layout.lines
    keeper = _Keeper(root, heading)
    pieces: list[str] = []
    line_start, last_line = 0, MAX_LINES
    opened: list[tuple[HtmlElement, frozenset[str], int, int]] = []
    walk = etree.iterwalk(root, events=("start", "end"))
    for event, node in islice(walk, MAX_ELEMENTS * 2):
        tag = str(node.tag)
        if tag in BLOCKS and len(pieces) > line_start:
            lines.append(_joined(pieces[line_start:]))
            pieces.append(" ")
            line_start = len(pieces)
            if len(lines) > last_line:
                break
        if event == "end":
            if opened and opened[-1][0] is node:
                _, roles, line, start = opened.pop()
                layout.spots.append(Spot(roles, line, _joined(pieces[start : start + _LONGEST_SPOT]), node))
            text = node.tail
        elif tag in _SKIPPED or (
            (roles := _TAG_ROLES.get(tag) or roles_of(node)) and keeper.drops(node, roles)
        ):
            walk.skip_subtree()
            continue
        else:
            if node is heading:
                layout.top, last_line = len(lines), len(lines) + reach
            elif roles and not _SPOTTED.isdisjoint(roles) and node not in keeper.around_heading:
                opened.append((node, roles | roles_of(node), len(lines), len(pieces)))
            text = node.text
        if text and (len(pieces) > line_start or not text.isspace()):
            pieces.append(text)
    lines += filter(None, [_joined(pieces[line_start:])])
    return layout


class _Keeper:
    """A wrapper's class may say `sidebar` although it holds the heading or the text."""

    def __init__(self, root: HtmlElement, heading: HtmlElement | None) -> None:
        paragraphs = islice(root.iter("p"), 100)
        longest = max(paragraphs, key=lambda paragraph: len((paragraph.text or "").strip()), default=root)
        self.around_heading = {root, *root.iterchildren("body")}
        if heading is not None:
            self.around_heading.update((heading, *heading.iterancestors()))
        self._around_text = {longest, *longest.iterancestors()}

    def drops(self, element: HtmlElement, roles: frozenset[str]) -> bool:
        if element in self.around_heading:
            return False
        return "foreign" in roles or ("furniture" in roles and element not in self._around_text)


def _joined(pieces: list[str]) -> str:
    """A style sheet may set apart what the markup runs together: `<b>By</b><a>Ann Doe</a>`."""
    text = one_line("".join(pieces))
    if len(pieces) < 2 or len(text) > _LONGEST_SEAMED:
        return text
    return one_line(_SEAM.sub(" ", "\0".join(pieces)).replace("\0", ""))
