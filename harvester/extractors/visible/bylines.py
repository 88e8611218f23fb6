"""The authors that a page names in print."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from harvester.extractors.markup import Markup
from harvester.extractors.tables import kinds_of, phrases
from harvester.extractors.visible.layout import Layout, Spot
from mappings.model import SHOWN, Statement
from mappings.normal.days import find_dates
from mappings.normal.names import is_surely_person, read_names
from mappings.normal.persons import is_given, is_initial, is_listed, name_words
from mappings.normal.text import is_cyrillic

_MAX_LINE = 300
_REACH = 12
"""How many lines from the heading a byline is expected. One further off, or told by its form, is a guess."""
_MOST_SHOWN = 6
_TEASER_DISTANCE = 2
_MOST_SIGNERS = 8
_PARAGRAPH = 150
_END = re.compile(r"\s[-–—/]\s|[|·•@(\[©:»›]|(?<![№\d])(?<!№ )\d|\s/|\.\s*$(?<=\w{3}\.)")
_POST = re.compile(r"^(?:[a-zа-яіїєґ][\w’'.-]*,? ){1,8}")
_LIST_MARK = re.compile(r"\s*[,;]\s*")


class Byline(NamedTuple):
    doubt: int
    names: list[str]


def bylines(layout: Layout) -> Iterator[Statement]:
    """The likeliest byline, and a compiler or a translator where one is named."""
    short = [
        (number, line)
        for number, line in enumerate(layout.lines)
        if len(line) < 15 or (":" in line and len(line) < _MAX_LINE)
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
    for role in ("compiler", "translator"):
        if len(named := _labelled(layout, role, short)) == 1:
            yield Statement("contributor", named[0].names[0], "text", tag="byline", role=role)


def shown_authors(markup: Markup, declared: list[Statement]) -> Iterator[Statement]:
    """Of the authors that tags name, those that a reader sees too, wherever on the page."""
    body = max(markup.slim.find(b"<body"), 0)
    for name in dict.fromkeys(found.value.strip() for found in declared[:_MOST_SHOWN]):
        spelt = name.encode(errors="replace")
        if any(markup.slim.find(before + spelt, body) >= 0 for before in (b">", b" ", b"\t", b"\n")):
            yield Statement("creator", name, "text", tag=SHOWN)


def names_in(text: str) -> str | None:
    """The names with which a byline begins, without the post, the place or the date after them."""
    text = phrases("visible.byline.label", r"^\W*{}(?:\s*:\s*|\s+|$)").sub("", text[:_MAX_LINE])
    text = phrases("visible.byline.lead", r"^\W*{}(?:\s*:\s*|\s+|$)").sub("", text)
    if dates := find_dates(text):
        text = text[: dates[0].start]
    text, rest = _END.split(text, maxsplit=1)[0], text
    text = phrases("visible.byline.tail", r"(?:^|[\s,]){}(?![\w'’-]).*").sub("", text).strip(" ,;-–—")
    if text[-1:].isupper() and rest[len(text) :][:1].isdigit():
        return None  # `Garage A31`
    end = 0
    for place, part in enumerate(_LIST_MARK.split(text)):
        is_given_name = place % 2 and " " not in part and is_given(part)
        if not _is_name(part) or (place and not is_given_name and not _continues(text[:end], part)):
            break
        end = text.index(part, end) + len(part)
    return text[:end] if end and read_names(text[:end]) else None


def _continues(names: str, part: str) -> bool:
    """Whether what follows a comma is more of the names, rather than a post, a town or a paper."""
    words = name_words(part)
    is_initialled = any(map(is_initial, words))
    return " " not in names or is_initialled or is_given(words[0]) or (len(words) == 2 and is_person(part))


def _is_name(text: str) -> bool:
    words = text.replace("&", " ").split()
    is_particle = phrases("visible.byline.particle").fullmatch
    return (
        0 < len(words) <= 7
        and text[0].isalpha()
        and not text[0].islower()
        and all(not word.islower() or is_particle(word) for word in words)
        and not any(map(phrases("visible.byline.not_name").fullmatch, words))
        and not kinds_of("visible.date").fullmatch(text)
    )


def is_person(text: str, *, surely: bool = False) -> bool:
    """`surely` asks for initials, a patronymic or a known given name: a title may have capitals too."""
    names = read_names(text)
    if not names or any(name.kind != "person" for name in names):
        return False
    return not surely or all(is_surely_person(name.value) for name in names)


def _marked(layout: Layout) -> list[Byline] | None:
    """Elements whose class says `author`. Those side by side are joint authors. None for a list of works."""
    named: list[tuple[Spot, str]] = []
    spots = [spot for spot in layout.spots if "author" in spot.roles and "not_name" not in spot.roles]
    for spot in spots[:40]:
        if named and spot.element in named[-1][0].element.iterancestors():
            continue
        own_line = layout.line(spot.line)
        text = own_line if len(own_line) > 5 and spot.text.startswith(own_line) else spot.text
        name = _after_lead(text) or names_in(text) or _after_lead(spot.text) or _after_date(text)
        if name and (name not in layout.heading or is_person(name, surely=True)):
            named.append((spot, name))
    if named:
        first = min((spot for spot, _ in named), key=lambda spot: layout.distance(spot.line))
        alike = [pair for pair in named if pair[0].roles == first.roles and pair[0].line >= first.line]
        adjacent = (name for place, (spot, name) in enumerate(alike) if spot.line <= first.line + 2 * place)
        joint = list(dict.fromkeys(adjacent))
        if _is_list_of_works(layout, alike, len(joint)):
            return None
        if (distance := layout.distance(first.line)) <= _REACH or is_person(joint[0]):
            return [Byline(min(distance, _REACH * 3), joint)]
    return []


def _is_list_of_works(layout: Layout, alike: list[tuple[Spot, str]], joint: int) -> bool:
    """Like elements name other authors further down, with no text between them."""
    others = {name for _, name in alike} - {name for _, name in alike[:joint]}
    if len(others) < 2:
        return False
    first, following = alike[0][0].line, alike[joint][0].line
    has_text = any(len(line) > _PARAGRAPH for line in layout.lines[first + 1 : following])
    return not has_text and layout.distance(first) > _TEASER_DISTANCE


def _introduced(layout: Layout) -> Iterator[Byline]:
    """`By Ann Doe`, near the heading, in a line that holds the date, or under the text."""
    dated = [spot.line for spot in layout.spots if not spot.roles.isdisjoint(("date", "published"))][:4]
    for number in dict.fromkeys((*layout.near_heading(_REACH), *dated, *_under_text(layout))):
        line = layout.line(number)
        if len(line) < _PARAGRAPH:
            if phrases("visible.byline.lead", "{}:?").fullmatch(line):
                line = " ".join(layout.lines[number : number + 2])
            if (name := _after_lead(line)) and (is_person(name) or find_dates(line)):
                yield Byline(layout.distance(number) + 1, [name])


def _after_lead(line: str) -> str | None:
    lead = phrases("visible.byline.lead", r"(?:^\W*|[\d|·•,–—/-]\s*|(?:uhr|[ap]m)\s+){}:?\s+").search(line)
    if lead is None:
        return None
    # `By` and `von` begin all sorts of phrases, where `підготувала` does not.
    return (_credited if is_cyrillic(lead[0]) else names_in)(line[lead.end() :])


def _credited(text: str) -> str | None:
    """After a sure label the name may be a body's, or follow a post: `провідний бібліограф Олена Коваль`."""
    if name := names_in(text):
        return name
    if (name := names_in(_POST.sub("", text))) and is_person(name, surely=True):
        return name
    body = _END.split(text, maxsplit=1)[0].strip()
    return body if body[:1].isupper() and [one.kind for one in read_names(body)] == ["body"] else None


def _after_date(line: str) -> str | None:
    """`11.12.2019 · Ann Doe`."""
    dates = find_dates(line) if len(line) < _PARAGRAPH else []
    name = names_in(line[dates[0].end :].lstrip(" ,|·•/–—-")) if dates else None
    return name if name and is_person(name, surely=line.count(" ") > 4) else None


def _labelled(layout: Layout, key: str, lines: list[tuple[int, str]]) -> list[Byline]:
    """`Автор: Олена Коваль`, in any of these lines."""
    find_label = phrases(
        f"visible.byline.{key}", r"(?:^\(?|[|·•/,.]\s*|\d\s+){}(?:\s*:\s*|$|(?<=\.)\s)"
    ).search
    found = []
    for number, line in lines:
        if label := find_label(line):
            rest = line[label.end() :]
            names = [_credited(rest)] if rest else _names_below(layout.lines[number + 1 : number + 30])
            if names and names[0] and (" " in names[0] or layout.distance(number) <= _REACH):
                found.append(Byline(min(layout.distance(number), _REACH), list(filter(None, names))))
    return found


def _names_below(lines: list[str]) -> list[str | None]:
    """A repository prints each author on a line of its own."""
    names = [names_in(line) for line in lines[:1]]
    for line in lines[1:]:
        if len(line) > _MAX_LINE or names_in(line) != line or not is_person(line, surely=True):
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
        if len(line) > _PARAGRAPH or number in captions or layout.lines[number - 1].endswith(":"):
            continue
        name = _alone_in(line) or _after_date(line) or (number in under and _after_post(line))
        if name and name not in layout.heading and not _ends_epigraph(layout, number):
            following = (line for line in layout.lines[number : number + _MOST_SIGNERS * 5] if len(line) < 60)
            if sum(_alone_in(line) is not None for line in following) > _MOST_SIGNERS:
                return  # a list of people
            yield Byline(_REACH + 1, [name])


def _ends_epigraph(layout: Layout, number: int) -> bool:
    """Whether the line stands under a short quotation between the heading and the text."""
    if layout.top is None or number - 1 <= layout.top:
        return False
    is_before_text = all(len(line) < _PARAGRAPH for line in layout.lines[layout.top : number])
    return is_before_text and layout.lines[number - 1].rstrip(".").endswith(("»", "”", "!", "…"))


def _alone_in(line: str) -> str | None:
    name = names_in(line)
    if name is None:
        return None
    is_whole = line.partition(name)[2].lstrip()[:1] in ("", ",", "|", "·", "•")
    is_labelled = not line.startswith(name)
    return name if is_whole and is_person(name, surely=not is_labelled) else None


def _after_post(line: str) -> str | None:
    """`Завідувач відділу краєзнавства О. М. Коваль`. With a colon it is a row of a staff list."""
    first_words = line.split(maxsplit=2)[:2]
    if ":" in line or not is_cyrillic(line) or not any(is_listed(word, "posts") for word in first_words):
        return None
    name = _POST.sub("", line[0].lower() + line[1:])
    return name if names_in(name) == name and is_person(name, surely=True) else None


def _under_text(layout: Layout) -> range:
    """The lines after the last paragraph of the text that follows the heading."""
    last = None
    for number in range(layout.top or 0, len(layout.lines)):
        if len(layout.lines[number]) > _PARAGRAPH:
            last = number
        elif last is not None and number - last > 5:
            break
    return range(0) if last is None else range(last + 1, min(last + 4, len(layout.lines)))
