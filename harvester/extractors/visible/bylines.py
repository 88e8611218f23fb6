"""The authors that a page names in print."""

import re
from collections.abc import Iterator

from harvester.extractors.tables import phrases
from harvester.extractors.visible.layout import Layout, Spot
from mappings.model import Statement
from mappings.normal.days import find_dates

_MAX_LINE = 300
_REACH = 12
_END = re.compile(r"\s[-–—/]\s|[|·•@(\[©:»›]|\d|\s/|\.\s*$(?<=\w{3}\.)")
_INITIALS = r"[^\W\d_a-zа-яіїєґ]\.\s?(?:[^\W\d_a-zа-яіїєґ]\.\s?)?"
_FAMILY = r"[^\W\d_][\w'’ʼ-]{2,}"
_PATRONYMIC = rf"{_FAMILY} (?:{_FAMILY} \w+(?:[оеє]вич|[іїое]вна)|\w+(?:[оеє]вич|[іїое]вна) {_FAMILY})"
_SIGNED = re.compile(rf"(?:(?:{_INITIALS}{_FAMILY}|{_FAMILY},? {_INITIALS}|{_PATRONYMIC})(?:[,;] ?|$))+")


def bylines(layout: Layout) -> Iterator[Statement]:
    """The likeliest byline, and a compiler where one is named."""
    found = [*_marked(layout), *_introduced(layout), *_labelled(layout, "label"), *_signed(layout)]
    if found:
        distance, names = min(found, key=lambda one: one[0])
        for name in names:
            yield Statement("creator", name, "text", tag="byline", guess=distance > _REACH)
    for _, names in list(_labelled(layout, "compiler"))[:1]:
        yield Statement("contributor", names[0], "text", tag="byline", role="compiler")


def names_in(text: str) -> str | None:
    """The names with which a byline begins, if it does."""
    text = phrases("visible.byline.label", r"^\W*{}(?:\s*:\s*|\s+|$)").sub("", text[:_MAX_LINE])
    text = phrases("visible.byline.lead", r"^\W*{}(?:\s*:\s*|\s+|$)").sub("", text)
    if dates := find_dates(text):
        text = text[: dates[0].start]
    text = phrases("visible.byline.tail", r"[\s,]{}\b.*").sub("", _END.split(text, maxsplit=1)[0])
    parts: list[str] = []
    for part in re.split(r"\s*[,;]\s*", text.strip(" ,;-–—")):
        if not _is_name(part) or (parts and " " in parts[0] and " " not in part and "." not in part):
            break
        parts.append(part)
    return text[: text.rindex(parts[-1]) + len(parts[-1])].strip(" ,;-–—") if parts else None


def _is_name(text: str) -> bool:
    words = text.replace("&", " ").split()
    is_particle = phrases("visible.byline.particle").fullmatch
    return (
        0 < len(words) <= 7
        and len(text) > 1
        and not text[0].islower()
        and text[0].isalpha()
        and all(not word.islower() or is_particle(word) for word in words)
        and not any(map(phrases("visible.byline.not_name").fullmatch, words))
    )


def _marked(layout: Layout) -> Iterator[tuple[int, list[str]]]:
    """Elements whose class says `author`. Those side by side are joint authors."""
    named: list[tuple[Spot, str]] = []
    for spot in layout.spots:
        if "author" not in spot.roles or "not_name" in spot.roles or not spot.text:
            continue
        if named and spot.element in named[-1][0].element.iterancestors():
            continue
        if name := names_in(spot.text) or _after_lead(spot.text):
            named.append((spot, name))
    if named:
        first = min((spot for spot, _ in named), key=lambda spot: layout.distance(spot.line))
        alike = [
            (spot, name) for spot, name in named if spot.roles == first.roles and spot.line >= first.line
        ]
        joint = [name for n, (spot, name) in enumerate(alike) if spot.line <= first.line + 2 * n]
        yield min(layout.distance(first.line), _REACH * 3), list(dict.fromkeys(joint))


def _introduced(layout: Layout) -> Iterator[tuple[int, list[str]]]:
    """`By Ann Doe`, near the heading or in a line that holds the date."""
    dated = [spot.line for spot in layout.spots if not spot.roles.isdisjoint(("date", "published"))][:4]
    for number in (*layout.near_heading(_REACH), *dated):
        line = "".join(layout.lines[number : number + 1])
        if len(line) < 150:
            if phrases("visible.byline.lead", "{}:?").fullmatch(line):
                line = " ".join(layout.lines[number : number + 2])
            if (name := _after_lead(line)) and (" " in name or find_dates(line)):
                yield layout.distance(number) + 1, [name]


def _after_lead(line: str) -> str | None:
    lead = phrases("visible.byline.lead", r"(?:^\W*|[\d|·•,–—/-]\s*|(?:uhr|[ap]m)\s+){}:?\s+").search(line)
    return names_in(line[lead.end() :]) if lead else None


def _labelled(layout: Layout, key: str) -> Iterator[tuple[int, list[str]]]:
    """`Автор: Олена Коваль`, anywhere. A page with many such lines lists other works."""
    is_label = phrases(f"visible.byline.{key}", r"(?:^|[|·•/]\s*|\d\s+){}(?:\s*:\s*|$)").search
    found = []
    for number, line in enumerate(layout.lines):
        if len(line) < _MAX_LINE and (":" in line or len(line) < 15) and (label := is_label(line)):
            rest = line[label.end() :]
            names = [names_in(rest)] if rest else _names_below(layout.lines[number + 1 : number + 30])
            if names and names[0]:
                found.append((min(layout.distance(number), _REACH * 2), [name for name in names if name]))
    return iter(found if len({names[0] for _, names in found}) < 3 else [])


def _names_below(lines: list[str]) -> list[str | None]:
    """A repository prints each author on a line of his own, inverted."""
    names = [names_in(line) for line in lines[:1]]
    for line in lines[1:]:
        if "," not in lines[0] or line.count(",") != 1 or names_in(line) != line:
            break
        names.append(line)
    return names


def _signed(layout: Layout) -> Iterator[tuple[int, list[str]]]:
    """A line of nothing but names with initials beside the heading, as a printed article has."""
    for number in layout.near_heading(6) if layout.top is not None else ():
        line = layout.lines[number].rstrip(",")
        if len(line) < _MAX_LINE and _SIGNED.fullmatch(line) and names_in(line):
            yield _REACH + 1, [line]
