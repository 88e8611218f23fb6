"""Dates in ISO 8601, with its extensions (EDTF) for what is uncertain. Precision is never added."""

import re
from collections.abc import Callable
from datetime import UTC, datetime
from functools import cache, lru_cache
from typing import NamedTuple

from mappings.model import is_normal_date
from mappings.normal.days import YEAR, Order, find_dates, iso_day, month_number, order_of_locale
from mappings.normal.tables import spelling_key, table, word_set
from mappings.normal.text import quoted

_ISO = re.compile(
    rf"(?P<y>{YEAR})-(?P<m>\d\d)-(?P<d>\d\d)"
    r"(?:[T ](?P<time>(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?)(?:[.,]\d+)?"
    r" ?(?:(?P<utc>Z|UTC|GMT)|(?P<hours>[+-][01]\d):?(?P<minutes>[0-5]\d)?)?)?"
)
# Zero in some calendar, also as a time zone shifts it; and the last day that databases can hold.
_PLACEHOLDER = re.compile(
    r"-?000[01](?:\D.*|0*)|0|00?[./-]00?[./-]0+|9999\b.*|1899-12-30.*|1900-01-01[T ]00:00.*"
    r"|1970-01-01(?:[T ]0[0-3]:00.*)?|1969-12-31[T ](?:1[6-9]|2\d):[05][09].*|0?1[./]0?1[./]1970.*"
    r"|(?:Thu, )?0?1 Jan 1970.*"
)
_ROMAN = re.compile(r"M{0,2}(?:CM|CD|D?C{0,4})(?:XC|XL|L?X{0,4})(?:IX|IV|V?I{0,4})")
_NUMERALS = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_CYRILLIC_NUMERALS = str.maketrans("ХІМС", "XIMC")
_RANGE_MARK = re.compile(r" ?(?:--|[–—/]|\.\.(?!/)) ?| - |-")
_SHORT_YEAR = re.compile(r"(\d\d?[./]\d\d?[./])(\d\d)")
_LONGEST = 120


class NormalDate(NamedTuple):
    value: str | None
    """None for a placeholder. Text that is not understood comes back as it is."""
    warning: str | None = None


@lru_cache(maxsize=4096)
def normal_date(text: str, order: Order | None = None) -> NormalDate:
    """`order` settles 03/04/2015; without it only the year is kept."""
    if _PLACEHOLDER.fullmatch(text):
        return NormalDate(None)
    if value := _timestamp(text):
        return NormalDate(value)
    if spelling_key(text) in word_set("dates", "none"):
        return NormalDate(None)
    if (value := _with_century(text, order)) is not None:
        return NormalDate(value, f"{quoted(text)} has no century; {value[:4]} is assumed")
    if len(text) > _LONGEST or not (value := _expression(text, order)):
        return _not_understood(text)
    if order is None and value != _expression(text, "day-first"):
        return NormalDate(value, f"{quoted(text)} may have the day or the month first; only the year is kept")
    return NormalDate(value)


def find_date(text: str, locale: str | None = None) -> str | None:
    """The first full date within running text, such as a byline."""
    dates = find_dates(" ".join(text.split()), order_of_locale(locale))
    return dates[0].value if dates else None


def _not_understood(text: str) -> NormalDate:
    if found := _pattern(r"({year})-\d\d-\d\d(?:T.*)?").fullmatch(text):
        return NormalDate(found[1], f"{quoted(text)} is not in the calendar; only the year is kept")
    # Without quotation marks, a number such as 20345 would pass for a date.
    bare = text.strip('"') or text
    value = f'"{text}"' if is_normal_date(text) else text
    return NormalDate(value, f"{quoted(bare)} is not understood as a date, and is kept as text")


def _timestamp(text: str) -> str | None:
    """The day stays as written, whatever the time zone."""
    found = _ISO.fullmatch(text)
    if not found or not (day := iso_day(int(found["y"]), int(found["m"]), int(found["d"]))):
        return None
    if not found["time"]:
        return day
    offset = f"{found['hours']}:{found['minutes'] or '00'}" if found["hours"] else ""
    return f"{day}T{found['time']}{'Z' if found['utc'] else offset}"


def _with_century(text: str, order: Order | None) -> str | None:
    """02.05.03, with the century that POSIX gives a two-digit year."""
    if not (found := _SHORT_YEAR.fullmatch(text)):
        return None
    return _exact(f"{found[1]}{'19' if found[2] >= '69' else '20'}{found[2]}", order)


def _expression(text: str, order: Order | None) -> str | None:
    text = _without_fillers(text)
    if found := _pattern(r"(?:{between}) (.+) (?:{and}) (.+)|(\d\d\d\d)\.\.(\d\d\d\d)").fullmatch(text):
        span = _span(found[1] or found[3], found[2] or found[4], order)
        return span and f"[{span.replace('/', '..')}]"
    if "=" in text:
        period = dict(re.findall(r"(start|end) ?= ?([^;]*[^; ])", text.lower()))
        return _span(period.get("start", "").upper(), period.get("end", "").upper(), order)
    return _point(text, order) or _range(text, order) or _years(text) or _only_day(text, order)


def _years(text: str) -> str | None:
    """`1920; 1921; 1923`: a run of volumes, from the first to the last."""
    if not _pattern(r"{year}(?:(?: ?[;,] ?| (?:{and}) ){year})+").fullmatch(text):
        return None
    years = re.findall(YEAR, text)
    return _span(min(years), max(years), None)


def _without_fillers(text: str) -> str:
    text = _pattern(r"\(c\)|^c(?=\d\d\d\d$)|[©℗\[\]()]|(?<![^\W\d])(?:{fillers})(?!\w)\.?").sub(" ", text)
    text = " ".join(text.split()).strip(",;: ")
    return text if text.endswith("..") else text.removesuffix(".").strip()


def _range(text: str, order: Order | None) -> str | None:
    if found := _pattern(r"(?:(?:{since}) )?(?:(.+) )?(?:{until}) (.+)|(?:{since}) (.+)").fullmatch(text):
        return _span(found[1] or found[3] or "", found[2] or "", order)
    if found := _pattern(r"({year}) ?[-–/] ?(\d\d)").fullmatch(text):
        return _span(found[1], found[1][:2] + found[2], order)
    if found := _pattern(r"(\d\d?)\.? ?[-–—] ?(\d\d?(\.? [^\W\d].+))").fullmatch(text):
        return _span(found[1] + found[3], found[2], order)
    if found := _pattern(r"({year}) ([^\W\d]+)[-–/]([^\W\d]+)").fullmatch(text):
        return _span(f"{found[2]} {found[1]}", f"{found[3]} {found[1]}", order)
    if found := _pattern(r"([^\W\d]+) ?[-–/] ?([^\W\d]+ ({year}))").fullmatch(text):
        return _span(f"{found[1]} {found[3]}", found[2], order)
    marks = _RANGE_MARK.finditer(text)
    return next(filter(None, (_span(text[: m.start()], text[m.end() :], order) for m in marks)), None)


def _span(first: str, last: str, order: Order | None) -> str | None:
    start, end = (".." if side in ("", "..") else _point(side, order) for side in (first, last))
    if not start or not end or (".." not in (start, end) and start[: len(end)] > end):
        return None
    if start == end:
        return None if start == ".." else start
    return None if start == ".." and "X" in end else f"{start}/{end}"


def _point(text: str, order: Order | None) -> str | None:
    """One date, perhaps doubtful or approximate."""
    if value := _exact(text, order):
        return value
    if found := _pattern(r"(?:(?:{about})\.? ?|~)(.+)|(.+)~").fullmatch(text):
        value = _exact(found[1] or found[2], order)
        return value and f"{value}~"
    found = _pattern(r"(?:{probably})[.,]? (.+)|(.+?) ?\?").fullmatch(text)
    value = _exact(found[1] or found[2], order) if found else None
    return value and f"{value}?"


def _exact(text: str, order: Order | None) -> str | None:
    if value := _timestamp(text):
        return value
    for form, read in _FORMS:
        if (found := _pattern(form).fullmatch(text)) and (value := read(found)):
            return value
    dates = find_dates(text, order)
    return dates[0].value if dates and (dates[0].start, dates[0].end) == (0, len(text)) else None


def _only_day(text: str, order: Order | None) -> str | None:
    """The one date among a weekday, a time of day or a label."""
    dates = find_dates(text, order)
    if len(dates) != 1:
        return None
    rest = f"{text[: dates[0].start]} {text[dates[0].end :]}"
    return None if _pattern(r"(?<![\d+:.-]){year}\b").search(rest) else dates[0].value


def _month(found: re.Match[str]) -> str | None:
    month = int(found["m"]) if found["m"].isdecimal() else month_number(found["m"])
    day = iso_day(int(found["y"]), month or 0, 1)
    return day and day[:7]


def _roman(text: str) -> int:
    text = text.upper().translate(_CYRILLIC_NUMERALS)
    if not _ROMAN.fullmatch(text):
        return 0
    values = [_NUMERALS[letter] for letter in text]
    return sum(
        -value if value < after else value for value, after in zip(values, [*values[1:], 0], strict=True)
    )


def _roman_year(found: re.Match[str]) -> str | None:
    year = _roman(re.sub(r"[. ]", "", found[0]))
    # Before printing began, `MD` or `MIX` is more likely a word.
    return str(year) if 1450 <= year < 2100 and found[0] not in ("MD", "mm") else None


def _century(found: re.Match[str]) -> str | None:
    number = int(found[1]) if found[1].isdecimal() else _roman(found[1])
    return f"{number - 1}XX" if 11 <= number <= 21 else None


_FORMS: tuple[tuple[str, Callable[[re.Match[str]], str | None]], ...] = (
    (r"({year})(?:-00(?:-00)?|0000)?", lambda found: str(int(found[1]))),
    (r"(?P<y>{year})[-/.](?P<m>\d\d?)(?:[-/.]00)?", _month),
    (r"(?P<y>{year})(?P<m>\d\d)(?:00)?", _month),
    (r"(?P<m>\d\d?|[^\W\d]+)(?:[-/., ]+| de )(?P<y>{year})", _month),
    (r"(?P<y>{year})[-/, ]+(?P<m>[^\W\d]+)", _month),
    (
        r"({year})(\d\d)(\d\d)(?:T?\d\d\d\d(?:\d\d)?(?:Z|[+-][\d:]+)?)?",
        lambda found: iso_day(int(found[1]), int(found[2]), int(found[3])),
    ),
    (r"(1\d\d|20\d)(?:[-?ux_]|0'?s|0-?(?:ті|і|е|х|ые)|0er)", lambda found: f"{found[1]}X"),
    (r"(1\d|20)[-?ux_][-?ux_]", lambda found: f"{found[1]}XX"),
    (r"(\d\d|[IVXХІ]+)(?:th|st|e|ème|-?[ейг]о?|\.)?[ -]?(?:{century})", _century),
    (r"(?:{century}) ([IVX]+)", _century),
    (r"M[MDCLXVI. ]+", _roman_year),
    (r"(1[0-8]\d{{8}})(?:\d\d\d)?", lambda found: f"{datetime.fromtimestamp(int(found[1]), UTC):%Y-%m-%d}"),
)


@cache
def _pattern(template: str) -> re.Pattern[str]:
    """Compiled on first use, since most dates are ISO already. `{about}` stands for that list's words."""
    lists = {key: words for key, words in table("dates").items() if isinstance(words, str)}
    choices = {key: "|".join(sorted(words.split(), key=len, reverse=True)) for key, words in lists.items()}
    return re.compile(template.format(year=YEAR, **choices), re.IGNORECASE)
