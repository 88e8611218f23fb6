"""The dates of publication and of revision that a page prints, or that its address holds."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from itertools import islice
from typing import NamedTuple

from harvester.extractors.markup import Markup
from harvester.extractors.tables import kinds_of, phrases
from harvester.extractors.visible.layout import Layout, Spot
from mappings.model import LAST_EDIT, Statement
from mappings.normal.days import find_dates, iso_day, settled_by_weekday

_REACH = 12
_MAX_LINE = 160
_LABEL_REACH = 32
_YEAR = re.compile(r"(?:1[5-9]|20)\d\d")
_WEB_YEAR = re.compile(r"199[4-9]|20\d\d")
_SHORT_YEAR = re.compile(r"(?<![\d.])([0-3]\d\.[01]\d\.)([0-3]\d)(?![\d]|\.\d)")
_ENDS_IN_SHORT_YEAR = re.compile(r"[.-][0-3]\d(?!\d)")
_BARRED = re.compile(r"\b([0-3]\d) ?[|·] ?([01]\d) ?[|·] ?(?=20\d\d\b)")
_IN_ADDRESS = re.compile(r"(?<!\d)((?:199|20[0-4])\d)([/_-]?)([01]\d)\2([0-3]\d)(?![\da-z])")
_UNPADDED_IN_ADDRESS = re.compile(r"/((?:199|20[0-4])\d)(/)(1?\d)/([1-3]?\d)/(?=[^/?]{4})")
_MONTH_IN_ADDRESS = re.compile(r"/((?:199|20[0-4])\d)/(0[1-9]|1[0-2])/(?=[^/?]{4})")
_SHORT_YEAR_AFTER_MONTH = re.compile(r"(?<![\d.])([0-3]?\d[.-][^\W\d_]{3}[.-])([0-3]\d)(?![\d:])")
# `"datePublished": "2003-05-02`, `first_published_at`, `data-pubdate=`.
_IN_SCRIPT = re.compile(
    rb"""ub(?:lish|lication_?[dD]ate|_?[dD]ate)[\w-]{0,12}\\?["']? ?[:=] ?\\?["'](\d{4}-\d\d-\d\d)"""
)
_PUBLICATION_TAG = re.compile(
    r"pub(?:lish\w*|lication)?[_.:-]?(?:date|time|at)|date[_.:-]?(?:pub|creat)|creat\w*[_.:-]date"
)
# `Київ, 5 лютого 2003 року. —`
_PLACE_BEFORE_DATE = re.compile(r"\(?(?:[^\W\d][\w./-]*,? ){0,3}(?<=, )(?:den |le )?|\(?")
_AFTER_DATELINE = re.compile(r"(?: ?(?:року|года|[рг]\.))?(?:\)|\.? ?[-–—:|/(]|\. [A-ZА-ЯІЇЄ])")
_DATELINE_LENGTH = 70


class Printed(NamedTuple):
    text: str
    label: str | None
    """published, modified, plain or other, by the words before it or its element's class."""
    line: int
    is_marked: bool


def printed_dates(layout: Layout, today: date, *, only_near: bool = False) -> Iterator[Statement]:
    """The likeliest date of publication, and of revision."""
    found = list(_in_spots(layout))
    if not (found and only_near):
        found += _in_lines(layout, layout.near_heading(_REACH) if only_near else range(len(layout.lines)))
    found += _datelines(layout)
    found.sort(key=lambda one: _doubt(one, layout))
    possible = (one for one in found if one.label in ("published", "plain", None))
    revised = next((one for one in found if one.label == "modified"), None)
    if one := next((one for one in possible if not _is_clock(one, layout, today)), None):
        is_named = one.is_marked or one.label is not None
        is_guess = one.label != "published" and layout.distance(one.line) > (_REACH if is_named else 3)
        tag = "dateline" if is_named and layout.distance(one.line) <= _REACH else "date"
        # Where the heading has only a date of revision, a date far from it is another page's.
        if not (is_guess and revised and layout.distance(revised.line) <= _REACH < layout.distance(one.line)):
            yield Statement("date", one.text, "text", "issued", tag=tag, guess=is_guess)
    if revised:
        yield Statement("date", revised.text, "text", "modified", tag="date")


def on_wiki(printed: list[Statement]) -> list[Statement]:
    """A wiki prints the day of the last edit, and any other date is part of its text."""
    stated = [one for one in printed if one.tag == "dateline"]
    return [*stated, *(one._replace(tag=LAST_EDIT) for one in printed if one.qualifier == "modified")]


def address_date(url: str) -> Iterator[Statement]:
    path = url.partition("//")[2].partition("/")[2].partition("?")[0]
    found = _IN_ADDRESS.search(path) or _UNPADDED_IN_ADDRESS.search(f"/{path}")
    if found and (day := iso_day(int(found[1]), int(found[3]), int(found[4]))):
        yield Statement("date", day, "url", "issued")
    elif "uploads/" not in path and (found := _MONTH_IN_ADDRESS.search(f"/{path}")):
        yield Statement("date", f"{found[1]}-{found[2]}", "url", "issued")


def hidden_date(markup: Markup) -> Iterator[Statement]:
    """The date in a tag of the site's own naming, in data too broken to read, or in a script."""
    tags = (tag.content for tag in markup.tags if _PUBLICATION_TAG.search(tag.key))
    days = {found.value for text in islice(tags, 5) for found in find_dates(text[:_MAX_LINE])}
    days = days or {day.decode() for day in _IN_SCRIPT.findall(markup.source)}
    if len(days) == 1:
        yield Statement("date", days.pop(), "text", "issued", tag="script", guess=True)


def _datelines(layout: Layout) -> Iterator[Printed]:
    """A press release opens with its place and day."""
    for number in layout.near_heading(_REACH // 2) if layout.top is not None else ():
        line = layout.lines[number]
        for found in find_dates(line[:_DATELINE_LENGTH])[:1] if len(line) > _MAX_LINE else ():
            text = line[found.start : found.end]
            is_set_off = _PLACE_BEFORE_DATE.fullmatch(line[: found.start]) and _AFTER_DATELINE.match(
                line, found.end
            )
            if is_set_off and _WEB_YEAR.search(text):
                yield Printed(text, None, number, False)


def _doubt(found: Printed, layout: Layout) -> int:
    distance = layout.distance(found.line)
    if found.label == "published":
        return min(distance // 2 + 2, distance, 20)
    return distance + (0 if found.is_marked or found.label else 4)


def _is_clock(found: Printed, layout: Layout, today: date) -> bool:
    """Many sites print the day of the visit. A date after that is of an event to come."""
    days = find_dates(found.text)
    if not days or days[0].value < (today - timedelta(1)).isoformat():
        return False
    is_own = found.label == "published" or (found.is_marked and 0 <= found.line - (layout.top or 10**9) < 4)
    return days[0].value > (today + timedelta(1)).isoformat() or not is_own


def _in_spots(layout: Layout) -> Iterator[Printed]:
    spots = [spot for spot in layout.spots if not spot.roles.isdisjoint(("date", "published", "modified"))]
    spots.sort(key=lambda spot: layout.distance(spot.line))
    found = (
        printed
        for spot in spots[:12]
        if len(spot.text) < _MAX_LINE
        for printed in _in_spot(spot, layout.line(spot.line))
    )
    return islice(found, 5)


def _in_spot(spot: Spot, line: str) -> Iterator[Printed]:
    by_class = next((role for role in ("published", "modified") if role in spot.roles), None)
    before = line.partition(spot.text)[0] if spot.text and spot.text in line else ""
    get = spot.element.get
    stated = get("datetime") or get("content") or get("title") or ""
    machine = find_dates(stated)
    for text, label in list(_dates_in(spot.text, before)) or [("", _label(before))]:
        # What the reader sees goes first, unless it is `yesterday` or its day cannot be told from its month.
        if machine and not any("-" in found.value for found in find_dates(text)):
            text = stated[machine[0].start : machine[0].end]
        if text:
            yield Printed(text, label or by_class, spot.line, True)


def _in_lines(layout: Layout, numbers: Iterable[int]) -> Iterator[Printed]:
    for number in numbers:
        line = layout.lines[number]
        if len(line) > _MAX_LINE or not (_YEAR.search(line) or _YEAR.search(_with_century(line))):
            continue
        above = layout.lines[number - 1] if number and len(layout.lines[number - 1]) < _LABEL_REACH else ""
        is_near = layout.distance(number) <= _REACH and (number != layout.top or line[0].isdigit())
        if not is_near and not kinds_of("visible.date").search(f"{above} {line}"):
            continue
        dates = list(_dates_in(line, above if not _YEAR.search(above) else ""))
        for text, label in dates:
            # A day before the web, with no word beside it, is what the page is about.
            if label or (is_near and len(line) - len(text) < 70 and _WEB_YEAR.search(text)):
                yield Printed(text, label, number, False)
        if not dates and (year := _labelled_year(line, above)):
            yield Printed(year, "published", number, False)


def _labelled_year(line: str, above: str) -> str | None:
    """`Рік видання: 2003`, in one line or in two cells."""
    pattern = phrases("visible.date.published", r"{}:? ((?:\w+[ .-])?\d{4})(?: ?[рг]\.?)?")
    found = pattern.fullmatch(line) or pattern.fullmatch(f"{above} {line}")
    return found[1] if found else None


def _dates_in(text: str, before: str) -> Iterator[tuple[str, str | None]]:
    text = settled_by_weekday(_BARRED.sub(r"\1.\2.", _with_century(text)))
    end = 0
    for found in find_dates(text):
        yield text[found.start : found.end], _label(f"{before if not end else ''} {text[end : found.start]}")
        end = found.end


def _with_century(text: str) -> str:
    if not _ENDS_IN_SHORT_YEAR.search(text):
        return text
    return _SHORT_YEAR_AFTER_MONTH.sub(r"\g<1>20\2", _SHORT_YEAR.sub(r"\g<1>20\2", text))


def _label(before: str) -> str | None:
    labels = [found.lastgroup for found in kinds_of("visible.date").finditer(before.rstrip()[-_LABEL_REACH:])]
    return next((label for label in reversed(labels) if label != "plain"), "plain" if labels else None)
