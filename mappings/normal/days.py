"""Calendar days as people write them, alone or within running text."""

import re
from collections.abc import Iterator
from datetime import date
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from mappings.normal.tables import table, word_set

Order = Literal["day-first", "month-first"]

YEAR = r"(?:1\d|2[01])\d\d"
_DAY = r"[0-3]?\d"
_MONTH_NAME = r"[^\W\d_]{3,12}"
_ORDINAL = r"(?:st|nd|rd|th|er|º|-?го|-?е)?"
_FORMS = (
    rf"(?P<y>{YEAR})(?P<mark>[-/.])(?P<m>[01]?\d)(?P=mark)(?P<d>{_DAY})",
    rf"(?P<d>{_DAY})(?P<mark>[-/.]) ?(?P<m>{_DAY})(?P=mark) ?(?P<y>{YEAR})",
    rf"(?P<d>{_DAY}){_ORDINAL}[-./»\", ]{{0,3}}(?:(?:of|de) )?(?P<name>{_MONTH_NAME})[-./, ]{{0,3}}(?:del? )?"
    rf"(?P<y>{YEAR})",
    rf"(?P<name>{_MONTH_NAME})[-./ ]{{1,2}}(?P<d>{_DAY}){_ORDINAL}(?:[-./, ]{{1,3}}| [\d:]{{8}} (?:\w+ )?)"
    rf"(?P<y>{YEAR})",
    rf"(?P<y>{YEAR})[-/, ]{{1,2}}(?P<name>{_MONTH_NAME})[-./ ]{{1,2}}(?P<d>{_DAY})(?!:)",
    rf"(?P<y>{YEAR}) ?[年년] ?(?P<m>[01]?\d) ?[月월] ?(?P<d>{_DAY}) ?[日일]",
)
_ANY_YEAR = re.compile(YEAR)
_SLASHED = re.compile(rf"({_DAY})[-/]({_DAY})[-/]{YEAR}")
_AFTER_WEEKDAY = re.compile(rf"\b([^\W\d_][\w'’]{{1,11}})\.?,? ({_DAY})/({_DAY})/({YEAR})\b")
_MONTHS = 12


class FoundDate(NamedTuple):
    value: str
    """`2003-05-02`; only the year when day and month cannot be told apart."""
    start: int
    end: int


def find_dates(text: str, order: Order | None = None) -> list[FoundDate]:
    """The full dates in a text with single spaces, in reading order. A bare year is not looked for."""
    return list(_dates_in(text, order)) if _ANY_YEAR.search(text) else []


@lru_cache(maxsize=256)
def _dates_in(text: str, order: Order | None) -> tuple[FoundDate, ...]:
    """A byline is read for its names and for its date, and a page's tags repeat one date."""
    dates: list[FoundDate] = []
    for found in sorted(_matches(text, order), key=lambda found: found.start):
        if not dates or found.start >= dates[-1].end:
            dates.append(found)
    return tuple(dates)


def order_of_locale(locale: str | None) -> Order | None:
    """How a locale such as `en-US` or `uk` writes 03/04/2015. Plain English does not tell."""
    language, *others = re.split(r"[-_]", (locale or "").strip())
    country = others[-1].upper() if others else ""
    if country in word_set("dates", "month_first"):
        return "month-first"
    if country in word_set("dates", "either_order") or (
        language.lower() in ("", "en", "eng") and not country
    ):
        return None
    return "day-first"


def order_shown_by(text: str) -> Order | None:
    """The order that a date such as 25/04/2015 gives away."""
    if found := _SLASHED.search(text):
        first, second = int(found[1]), int(found[2])
        if (first > _MONTHS) != (second > _MONTHS):
            return "day-first" if first > _MONTHS else "month-first"
    return None


def settled_by_weekday(text: str) -> str:
    """`Нд, 05/12/2019` with its date as `2019-05-12`. Drupal puts the month first in any language."""
    return _AFTER_WEEKDAY.sub(_on_weekday, text) if "/" in text else text


def _on_weekday(found: re.Match[str]) -> str:
    year, first, second = int(found[4]), int(found[2]), int(found[3])
    days = filter(None, {iso_day(year, first, second), iso_day(year, second, first)})
    weekdays = table("dates")["weekdays"]
    fitting = [day for day in days if found[1].lower() in weekdays[date.fromisoformat(day).weekday()].split()]
    return f"{found[1]}, {fitting[0]}" if len(fitting) == 1 else found[0]


def month_number(name: str) -> int | None:
    return _month_numbers().get(name.lower())


def iso_day(year: int, month: int, day: int) -> str | None:
    try:
        return date(year, month, day).isoformat()
    except ValueError:
        return None


def _matches(text: str, order: Order | None) -> Iterator[FoundDate]:
    for form in _forms():
        for found in form.finditer(text):
            if value := _value(found, order):
                yield FoundDate(value, *found.span())


def _value(found: re.Match[str], order: Order | None) -> str | None:
    parts = found.groupdict()
    year, day = int(parts["y"]), int(parts["d"])
    month = (month_number(parts["name"]) or 0) if "name" in parts else int(parts["m"])
    as_written = iso_day(year, month, day)
    if "name" in parts or found.start("y") < found.start("d"):
        return as_written
    swapped = iso_day(year, day, month)
    if not (as_written and swapped) or as_written == swapped or parts["mark"] == ".":
        return as_written or swapped
    return {"day-first": as_written, "month-first": swapped, None: parts["y"]}[order]


@cache
def _forms() -> list[re.Pattern[str]]:
    return [re.compile(rf"(?<![\dA-Za-z])(?<!\d[.:]){form}(?!\d)", re.IGNORECASE) for form in _FORMS]


@cache
def _month_numbers() -> dict[str, int]:
    rows = enumerate(table("dates")["months"], start=1)
    return {name: number for number, names in rows for name in names.split()}
