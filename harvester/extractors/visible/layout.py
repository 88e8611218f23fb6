"""A page as lines of text, without its menus, side bars and comments."""

import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from lxml import etree
from lxml.html import HtmlElement

from harvester.extractors.markup import BLOCKS, UNSEEN, one_line
from harvester.extractors.tables import kinds_of

MAX_ELEMENTS = 20_000
_SKIPPED = UNSEEN | {"title", "button", "figcaption"}
_TAG_ROLES = {"nav": "furniture", "aside": "furniture", "time": "date"}
_SPOTTED = frozenset({"author", "not_name", "published", "modified", "date"})
_NAMING_ATTRIBUTES = frozenset({"class", "id", "itemprop", "rel", "data-testid"})
_AUTHOR_PAGE = re.compile(r"/(?:authors?|autor(?:en)?|avtor)/[^/?#]")
_SEAM = re.compile(r"\0(?:(?<=[a-zа-яії\d]\0)\0*(?=[A-ZА-ЯІЇЄ][^A-ZА-ЯІЇЄ])|(?<=\d\0)\0*(?=\d\d?:))")
_NO_ROLES: frozenset[str] = frozenset()
_CLASS_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")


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

    def distance(self, line: int) -> int:
        """How far a line is from the heading. What stands above it is likelier to be the site's."""
        top = self.top or 0
        return line - top if line >= top else (top - line) * 3

    def near_heading(self, reach: int) -> list[int]:
        """The numbers of the lines within reach, the nearest first."""
        top = self.top or 0
        numbers = range(max(top - reach // 3, 0), min(top + reach + 1, len(self.lines)))
        return sorted((number for number in numbers if number != self.top), key=self.distance)


def roles_of(element: HtmlElement) -> frozenset[str]:
    roles = _NO_ROLES
    for name, value in element.items():
        if name in _NAMING_ATTRIBUTES:
            roles |= _roles(value)
        elif name == "href" and _AUTHOR_PAGE.search(value):
            roles |= {"author"}
    return roles


@lru_cache(maxsize=16384)
def _roles(names: str) -> frozenset[str]:
    return _NO_ROLES.union(*map(_roles_of_name, names[:500].split()))


@lru_cache(maxsize=16384)
def _roles_of_name(name: str) -> frozenset[str]:
    words = " ".join(_CLASS_WORD.findall(name)).lower()
    roles = frozenset(found.lastgroup or "" for found in kinds_of("visible.class").finditer(words))
    return _NO_ROLES if "layout" in roles else roles


def layout_of(root: HtmlElement, heading: HtmlElement | None) -> Layout:
    layout = Layout()
    lines = layout.lines
    around_heading, around_text = _with_ancestors(heading), _with_ancestors(_longest_paragraph(root))
    pieces: list[str] = []
    line_start = 0
    opened: list[tuple[HtmlElement, frozenset[str], int, int]] = []
    walk = etree.iterwalk(root, events=("start", "end"))
    for event, node in islice(walk, MAX_ELEMENTS * 2):
        tag = node.tag
        if tag in BLOCKS and len(pieces) > line_start:
            lines.append(_joined(pieces[line_start:]))
            pieces.append(" ")
            line_start = len(pieces)
        if event == "end":
            if opened and opened[-1][0] is node:
                _, roles, line, start = opened.pop()
                layout.spots.append(Spot(roles, line, _joined(pieces[start : start + 60]), node))
            text = node.tail
        elif tag in _SKIPPED:
            walk.skip_subtree()
            continue
        else:
            roles = roles_of(node) | {_TAG_ROLES[tag]} if tag in _TAG_ROLES else roles_of(node)
            if node is heading:
                layout.top = len(lines)
            elif roles and node not in around_heading and tag not in ("html", "body"):
                if "foreign" in roles or ("furniture" in roles and node not in around_text):
                    walk.skip_subtree()
                    continue
                if not _SPOTTED.isdisjoint(roles):
                    opened.append((node, roles, len(lines), len(pieces)))
            text = node.text
        if text and (len(pieces) > line_start or not text.isspace()):
            pieces.append(text)
    if len(pieces) > line_start:
        lines.append(_joined(pieces[line_start:]))
    return layout


def _joined(pieces: list[str]) -> str:
    """A style sheet may set apart what the markup runs together: `<b>By</b><a>Ann Doe</a>`."""
    if len(pieces) == 1:
        return one_line(pieces[0])
    return one_line(_SEAM.sub(" ", "\0".join(pieces)).replace("\0", ""))


def _longest_paragraph(root: HtmlElement) -> HtmlElement | None:
    return max(islice(root.iter("p"), 300), key=lambda p: len((p.text or "").strip()), default=None)


def _with_ancestors(element: HtmlElement | None) -> set[HtmlElement]:
    return set() if element is None else {element, *element.iterancestors()}
