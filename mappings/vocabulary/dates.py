"""A date in normal form, taken apart for coded fields and worded for an imprint."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple

_POINT = re.compile(r"([0-9]{2}(?:[0-9][0-9X]|XX))(?:-([0-9X]{2})(?:-([0-9X]{2})(?:T.*)?)?)?([?~%]?)")
_RANGE = re.compile(r"\[(.*)\.\.(.*)\]|(.*)/(.*)")


class Point(NamedTuple):
    year: str
    """Four characters; X is a digit that is not known."""
    month: str = ""
    day: str = ""
    doubt: str = ""
    """`?` probable, `~` approximate."""

    @property
    def is_exact(self) -> bool:
        return not self.doubt and "X" not in self.year

    @property
    def iso(self) -> str:
        return "-".join(filter(None, (self.year, self.month, self.day)))

    @property
    def printed_year(self) -> str:
        return self.year.removeprefix("0").replace("X", "-")

    def worded(self, words: Mapping[str, str]) -> str:
        if self.doubt == "~":
            return words["about"].format(self.printed_year)
        return self.printed_year if self.is_exact else f"[{self.printed_year}{self.doubt and '?'}]"


class Dating(NamedTuple):
    """`single` has only a start. A `span` runs from start to end; `between` lies somewhere within them."""

    kind: Literal["single", "span", "between"]
    start: Point | None
    end: Point | None = None

    def worded(self, words: Mapping[str, str]) -> str:
        """The years as a cataloguer writes them: `2003`, `[199-]`, `1990-1995`, `1974-`."""
        start, end = self.start, self.end
        if start is None:
            return words["not_after"].format(end.printed_year) if end else ""
        if self.kind == "single":
            return start.worded(words)
        if self.kind == "span":
            return f"{start.worded(words)}-{end.worded(words) if end else ''}"
        if end is None:
            return words["not_before"].format(start.printed_year)
        return words["between"].format(start.printed_year, end.printed_year)

    def by_years(self) -> "Dating":
        """A range within one year is that year."""
        if self.start and self.end and self.start.year == self.end.year:
            return Dating("single", Point(self.start.year, doubt=self.start.doubt))
        return self


@lru_cache(maxsize=1024)
def read_dating(value: str) -> Dating | None:
    """None for text that is no date, and for a range that ends before it starts."""
    ranged = _RANGE.fullmatch(value)
    if not ranged:
        point = _point(value)
        return Dating("single", point) if point else None
    ends = [end for end in ranged.groups() if end is not None]
    start, end = points = [_point(text) for text in ends]
    if any(text not in ("", "..") and not point for text, point in zip(ends, points, strict=True)):
        return None
    if not (start or end) or (start and end and start.year.replace("X", "0") > end.year):
        return None
    return Dating("between" if value.startswith("[") or not start else "span", start, end)


def _point(text: str) -> Point | None:
    """A month or day that the calendar lacks is left out."""
    found = _POINT.fullmatch(text)
    if not found or found[1].startswith(("00", "9999")):
        return None
    year, month, day, doubt = found.groups("")
    for known in ((month, day), (month, "")):
        with suppress(ValueError):
            date(int(year), int(known[0]), int(known[1] or 1))
            return Point(year, *known, doubt)
    return Point(year, doubt=doubt)
