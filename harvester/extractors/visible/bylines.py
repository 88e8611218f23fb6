"""The authors that a page names in print."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from stringzilla import find

from harvester.extractors.markup import Markup
from harvester.extractors.tables import phrases
from harvester.extractors.visible.credits import (
    MAX_LINE,
    PARAGRAPH,
    after_date,
    after_lead,
    after_post,
    alone_in,
    credited,
    is_person,
    leads_on,
    names_in,
)
from harvester.extractors.visible.layout import Layout, Spot
from mappings.model import SHOWN, Statement
from mappings.normal.days import find_dates
from mappings.normal.names import read_names

_REACH = 12
"""How many lines from the heading a byline is expected. One further off, or told by its form, is a guess."""
_MOST_SHOWN = 6
_TEASER_DISTANCE = 2
_MOST_SIGNERS = 8
_ROLES = ("compiler", "translator")


class Byline(NamedTuple):
    doubt: int
    names: list[str]


def bylines(layout: Layout) -> Iterator[Statement]:
    """The likeliest byline, and a compiler or a translator where one is named."""
    has_label = _label(*_ROLES, "label").search
    short = [
        (number, line)
        for number, line in enumerate(layout.lines)
        if (len(line) < 15 or (":" in line and len(line) < MAX_LINE)) and has_label(line)
    ]
    labelled = _labelled(layout, "label", short)
    is_list_of_works = len({one.names[0] for one in labelled}) > 2
    if (marked := _marked(layout)) is None:
        return
    found = [*marked, *_introduced(layout)]
    if not is_list_of_works:
        found = [*found, *labelled] or [*islice(_signed(layout), 1)]
    if found:
        doubt, names = min(found, key=lambda one: one.doubt + _REACH * (" " not in one.names[0]))
        for name in names:
            has_role = any(one.role not in (None, "author") for one in read_names(name))
            element = "contributor" if has_role else "creator"
            yield Statement(element, name, "text", tag="byline", guess=doubt > _REACH)
    for role in _ROLES:
        if len(named := _labelled(layout, role, short)) == 1:
            yield Statement("contributor", named[0].names[0], "text", tag="byline", role=role)


def shown_authors(markup: Markup, declared: list[Statement]) -> Iterator[Statement]:
    """Of the authors that tags name, those that a reader sees too, wherever on the page."""
    body = max(markup.slim.find(b"<body"), 0)
    for name in dict.fromkeys(found.value.strip() for found in declared[:_MOST_SHOWN]):
        spelt = name.encode(errors="replace")
        if any(find(markup.slim, before + spelt, body) >= 0 for before in (b">", b" ", b"\t", b"\n")):
            yield Statement("creator", name, "text", tag=SHOWN)


def _marked(layout: Layout) -> list[Byline] | None:
    """Elements whose class says `author`. Those side by side are joint authors. None for a list of works."""
    named: list[tuple[Spot, str]] = []
    spots = [spot for spot in layout.spots if "author" in spot.roles and "not_name" not in spot.roles]
    for spot in spots[:40]:
        if _is_of_part(spot) or (named and spot.element in named[-1][0].element.iterancestors()):
            continue
        own_line = layout.line(spot.line)
        text = own_line if len(own_line) > 5 and spot.text.startswith(own_line) else spot.text
        name = after_lead(text) or names_in(text) or after_lead(spot.text) or after_date(text)
        if name and (name not in layout.heading or is_person(name, surely=True)):
            named.append((spot, name))
    if named:
        first = min((spot for spot, _ in named), key=lambda spot: layout.distance(spot.line))
        alike = [pair for pair in named if pair[0].roles == first.roles and pair[0].line >= first.line]
        adjacent = [pair for place, pair in enumerate(alike) if pair[0].line <= first.line + 2 * place]
        joint = list(dict.fromkeys(name for _, name in adjacent))
        if _is_list_of_works(layout, alike, len(joint)):
            return None
        last = adjacent[-1][0]
        if leads_on(last.text) and (name := names_in(layout.line(last.line + 1))):
            joint.append(name)
        if (distance := layout.distance(first.line)) <= _REACH or is_person(joint[0]):
            return [Byline(min(distance, _REACH * 3), joint)]
    return []


def _is_of_part(spot: Spot) -> bool:
    """Whether microdata gives it to a reader's review or to a cited work."""
    return any(
        node.get("itemprop") in ("review", "citation") for node in islice(spot.element.iterancestors(), 4)
    )


def _is_list_of_works(layout: Layout, alike: list[tuple[Spot, str]], joint: int) -> bool:
    """Like elements name other authors further down, with no text between them."""
    others = {name for _, name in alike} - {name for _, name in alike[:joint]}
    if len(others) < 2:
        return False
    first, following = alike[0][0].line, alike[joint][0].line
    has_text = any(len(line) > PARAGRAPH for line in layout.lines[first + 1 : following])
    return not has_text and layout.distance(first) > _TEASER_DISTANCE


def _introduced(layout: Layout) -> Iterator[Byline]:
    """`By Ann Doe`, near the heading, in a line that holds the date, or under the text."""
    dated = [spot.line for spot in layout.spots if not spot.roles.isdisjoint(("date", "published"))][:4]
    for number in dict.fromkeys((*layout.near_heading(_REACH), *dated, *_under_text(layout))):
        line = layout.line(number)
        if len(line) < PARAGRAPH:
            if phrases("visible.byline.lead", "{}:?").fullmatch(line):
                line = " ".join(layout.lines[number : number + 2])
            if (name := after_lead(line)) and (is_person(name) or find_dates(line)):
                yield Byline(layout.distance(number) + 1, [name])


def _labelled(layout: Layout, key: str, lines: list[tuple[int, str]]) -> list[Byline]:
    """`Автор: Олена Коваль`, in any of these lines."""
    found = []
    for number, line in lines:
        if label := _label(key).search(line):
            rest = line[label.end() :]
            names = [credited(rest)] if rest else _names_below(layout.lines[number + 1 : number + 30])
            if names and names[0] and (" " in names[0] or layout.distance(number) <= _REACH):
                found.append(Byline(min(layout.distance(number), _REACH), list(filter(None, names))))
    return found


@cache
def _label(*keys: str) -> re.Pattern[str]:
    labels = "|".join(phrases(f"visible.byline.{key}").pattern for key in keys)
    return re.compile(rf"(?:^\(?|[|·•/,.]\s*|\d\s+)(?:{labels})(?:\s*:\s*|$|(?<=\.)\s)", re.IGNORECASE)


def _names_below(lines: list[str]) -> list[str | None]:
    """A repository prints each author on a line of its own."""
    names = [names_in(line) for line in lines[:1]]
    for line in lines[1:]:
        if len(line) > MAX_LINE or names_in(line) != line or not is_person(line, surely=True):
            break
        names.append(line)
    return names


def _signed(layout: Layout) -> Iterator[Byline]:
    """A person's name on a line of its own, beside the heading or under the text, as in print."""
    beside = layout.near_heading(4) if layout.top is not None else []
    captions = {spot.line for spot in layout.spots if "not_name" in spot.roles}
    under = _under_text(layout)
    for number in (*beside, *under):
        line = layout.lines[number]
        if len(line) > PARAGRAPH or number in captions or layout.lines[number - 1].endswith(":"):
            continue
        name = alone_in(line) or after_date(line) or (number in under and after_post(line))
        if name and name not in layout.heading and not _ends_epigraph(layout, number):
            following = (line for line in layout.lines[number : number + _MOST_SIGNERS * 5] if len(line) < 60)
            if sum(alone_in(line) is not None for line in following) > _MOST_SIGNERS:
                return  # a list of people
            yield Byline(_REACH + 1, [name])


def _ends_epigraph(layout: Layout, number: int) -> bool:
    """Whether the line stands under a short quotation between the heading and the text."""
    if layout.top is None or number - 1 <= layout.top:
        return False
    is_before_text = all(len(line) < PARAGRAPH for line in layout.lines[layout.top : number])
    return is_before_text and layout.lines[number - 1].rstrip(".").endswith(("»", "”", "!", "…"))


def _under_text(layout: Layout) -> range:
    """The lines after the last paragraph of the text that follows the heading."""
    last = None
    for number in range(layout.top or 0, len(layout.lines)):
        if len(layout.lines[number]) > PARAGRAPH:
            last = number
        elif last is not None and number - last > 5:
            break
    return range(0) if last is None else range(last + 1, min(last + 4, len(layout.lines)))
