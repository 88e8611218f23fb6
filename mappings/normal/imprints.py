"""A whole imprint given as the publisher, as repositories often do: `Київ : Основи, 2003`."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from mappings.normal.days import YEAR
from mappings.normal.tables import spelling_key, table

_PLACE = re.compile(r"(?:[мг]\. (?=\w{3}))?([^:]{1,60}?) ?: ?(?=\S)")
_YEAR_AT_END = re.compile(rf", {YEAR}(?: ?[рг])?\.?$")


class Imprint(NamedTuple):
    places: tuple[str, ...]
    name: str
    year: str = ""
    """With the comma before it."""


@lru_cache(maxsize=1024)
def read_imprint(text: str) -> Imprint:
    """Only a listed town counts as a place, since a colon also parts a firm's name from its motto."""
    found = _PLACE.match(text)
    places = tuple(map(str.strip, found[1].split(";"))) if found else ()
    if found and _towns().issuperset(map(spelling_key, places)):
        rest = text[found.end() :]
        end = year.start() if (year := _YEAR_AT_END.search(rest, 1)) else len(rest)
        return Imprint(places, rest[:end], rest[end:])
    return Imprint((), text)


@cache
def _towns() -> frozenset[str]:
    return frozenset(map(spelling_key, table("towns")["names"].split(",")))
