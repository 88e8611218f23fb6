"""A whole imprint given as the publisher, as repositories often do: `Київ : Основи, 2003`."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from mappings.normal.days import YEAR
from mappings.normal.tables import spelling_key, table

_LONGEST = 400
_PLACE = re.compile(r"(?:[мг]\. (?=\w{3}))?([^:]{1,60}?) ?: ?(?=\S)")
_YEAR_AT_END = re.compile(rf", {YEAR}(?: ?[рг])?\.?$")
_DATE_AT_END = re.compile(rf"(?:[,.] ?| )\[?(?:©|c|cop\.)? ?({YEAR})\]?(?: ?[рг])?\.?(?: [–—-] \d.*)?$")
_TOWN = re.compile(r"\[?[^\W\d_a-zа-яіїє][^\W\d]*\.?(?:[ '’-][^\W\d]+\.?){0,2}(?:, [\w. ]{2,20})?\]?")
_AND_OTHERS = re.compile(r" ?\[(?:u\. ?a\.|etc\.|та ін\.|и др\.)\]")
_UNKNOWN = re.compile(r"(?i)\[?(?:s\. ?[ln]|б\. ?[мви]|o\. ?o|n\. ?p|[^\]]*not identified)\.?\]?")
_TOWN_SIGN = re.compile(r"^(?:[мг]\. (?=\w{3}))")


class Imprint(NamedTuple):
    places: tuple[str, ...]
    name: str
    year: str = ""
    """With the comma before it."""


@lru_cache(maxsize=1024)
def read_imprint(text: str) -> Imprint:
    """For a value that must stay as it was typed. Only a listed town counts as a place."""
    found = _PLACE.match(text)
    places = tuple(map(str.strip, found[1].split(";"))) if found else ()
    if found and all(map(is_town, places)):
        rest = text[found.end() :]
        end = year.start() if (year := _YEAR_AT_END.search(rest, 1)) else len(rest)
        return Imprint(places, rest[:end], rest[end:])
    return Imprint((), text)


@lru_cache(maxsize=1024)
def split_imprints(text: str) -> tuple[tuple[Imprint, ...], str]:
    """Each publisher with its places, and the year. A name may be empty.

    A colon also parts a firm's name from its motto, so what stands before it is a place only when it is a
    listed town, or when the spaces of ISBD or a year show the whole to be an imprint.

    >>> split_imprints("Київ : Основи ; Львів : Каменяр, 2003")[0][1]
    Imprint(places=('Львів',), name='Каменяр', year='')
    """
    if len(text) > _LONGEST:
        return (Imprint((), text),), ""
    date = _DATE_AT_END.search(text, 1)
    body = text[: date.start()] if date else text
    body = _AND_OTHERS.sub("", re.sub(r"(?<=\[etc\.\])(?=\w)", " : ", body))
    imprints = _with_colons(body, is_evident=bool(date) or " : " in text) or _with_commas(body)
    if not imprints and not (date and text[date.start()] == ","):
        return (Imprint((), text),), ""
    return imprints or (Imprint((), body),), date[1] if date else ""


def is_town(text: str) -> bool:
    return spelling_key(_TOWN_SIGN.sub("", text)) in _towns()


def _with_colons(text: str, *, is_evident: bool) -> tuple[Imprint, ...]:
    def is_place(part: str) -> bool:
        return is_town(part.partition(",")[0]) or (
            is_evident and bool(_TOWN.fullmatch(part) or _UNKNOWN.fullmatch(part))
        )

    imprints: list[Imprint] = []
    places: list[str] = []
    for part in map(str.strip, text.split(";")):
        place, colon, names = map(str.strip, part.partition(":"))
        if is_place(place) and (colon or not imprints or is_town(place)):
            places += [] if _UNKNOWN.fullmatch(place) else [_TOWN_SIGN.sub("", place.strip("[]"))]
        elif imprints:
            imprints.append(Imprint((), part))
            continue
        else:
            return ()
        for name in names.split(" : ") if colon else ():
            imprints.append(Imprint(tuple(places), "" if _UNKNOWN.fullmatch(name) else name.strip(" ,")))
            places = []
    return tuple(imprints)


def _with_commas(text: str) -> tuple[Imprint, ...]:
    """`Київ, Основи`, `Springer, Cham`, or a town alone."""
    parts = text.split(", ")
    if is_town(parts[0]):
        return (Imprint((_TOWN_SIGN.sub("", parts[0]),), ", ".join(parts[1:])),)
    # A university is often named after its campus: `University of Wales, Cardiff`.
    if len(parts) > 1 and is_town(parts[-1]) and "univers" not in parts[-2].lower():
        return (Imprint((_TOWN_SIGN.sub("", parts[-1]),), ", ".join(parts[:-1])),)
    return ()


@cache
def _towns() -> frozenset[str]:
    return frozenset(map(spelling_key, table("towns")["names"].split(",")))
