"""A span of publication dates, as the fewest marks that cover it."""

import re
from collections.abc import Iterator

from pipelines.store.search.clauses import Marked, QueryError
from pipelines.store.search.marks import date_mark

_DATE = r"\d{4}(?:-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|[12]\d|3[01]))?)?"
_PERIOD = re.compile(rf"({_DATE})|({_DATE})?\s*(?:\.\.+|[-–—/…])\s*({_DATE})?", re.ASCII)
# What may follow so many digits of YYYYMMDD.
_NEXT_DIGITS = {
    0: [f"{century:02}" for century in range(22)],
    2: list("0123456789"),
    3: list("0123456789"),
    4: [f"{month:02}" for month in range(1, 13)],
    6: [f"{day:02}" for day in range(1, 32)],
}


def period(text: str) -> Marked:
    """`2003`, `2003-02`, `1990..2000`, `1990-2000`, `1990..` or `..2000`. Both ends count."""
    found = _PERIOD.fullmatch(text.strip())
    if not found or not any(found.groups()):
        raise QueryError("date", text)
    first, last = ((found[1] or end or "").replace("-", "") for end in found.groups()[1:])
    if last and _earliest(first) > _latest(last):
        first, last = last, first
    return Marked(tuple(map(date_mark, _cover("", _earliest(first), _latest(last)))))


def _earliest(digits: str) -> str:
    return digits.ljust(8, "0")


def _latest(digits: str) -> str:
    return digits.ljust(8, "9")


def _cover(known: str, first: str, last: str) -> Iterator[str]:
    for digits in (known + more for more in _NEXT_DIGITS[len(known)]):
        if first <= _earliest(digits) and _latest(digits) <= last:
            yield digits
        elif first <= _latest(digits) and _earliest(digits) <= last:
            yield from _cover(digits, first, last)
