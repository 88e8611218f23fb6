"""The parts of a body's or a meeting's name, for a name that has no authority record."""

import re
from functools import cache, lru_cache

from mappings.marc.fields import Subfield
from mappings.marc.places import is_jurisdiction
from mappings.marc.tables import table
from mappings.model import Heading

_LONGEST = 500
_BREAK = re.compile(r"([.,]) (?=[^\W\d_]|[«\"“])")
_BRACKETS = re.compile(r"(.*\S) ?\(([^()]+)\)\.?")
_TRAILING_YEAR = re.compile(r"(.*?\S), ((?:[^\W\d][^,\d]*, )?\d{4}(?:, [^,\d]+){0,2})\.?")
_YEAR = re.compile(r"\b(?:1[5-9]|20)\d\d\b")
_NUMBER = re.compile(r"\d{1,3}(?:st|nd|rd|th|e|\.|-?[а-яіє]{1,2})?|[IVXLІХ]{1,7}")
_DAYS = re.compile(r"\d")


@lru_cache(maxsize=1024)
def heading_of(name: str, is_meeting: bool) -> Heading:
    """With the subfield codes of UNIMARC 71X. What is not evident stays in $a."""
    parts: list[Subfield] = [("a", name)]
    if len(name) <= _LONGEST:
        if (is_meeting or _has(name, "meetings")) and (dated := _meeting(name, is_meeting)):
            return Heading("", name, dated, meeting=True)
        parts = parts if is_meeting else _body(name)
    is_under_place = len(parts) > 1 and is_jurisdiction(parts[0][1])
    return Heading("", name, tuple(parts), is_meeting, "1" if is_under_place else "2")


def is_school(name: str) -> bool:
    return _has(name, "schools") and not re.search(r"(?i)\bpress\b|librar|видав|издат|бібліот|библиот", name)


def _meeting(name: str, is_meeting: bool) -> tuple[Subfield, ...] | None:
    """`Forum (2 ; 2016 ; Lviv)`, `Forum (2nd : 2016 : Lviv)`, `2nd Forum, Lviv, 2016`."""
    found = _BRACKETS.fullmatch(name) or _TRAILING_YEAR.fullmatch(name)
    name, rest = found.groups() if found else (name, "")
    details: dict[str, list[str]] = {"d": [], "f": [], "e": []}
    for part in filter(None, map(str.strip, re.split("[;:]" if re.search("[;:]", rest) else ",", rest))):
        if year := _YEAR.search(part):
            details["f"].append(year[0])
        elif _NUMBER.fullmatch(part):
            details["d"].append(part)
        elif not _DAYS.search(part):
            details["e"].append(part)
    if rest and not (details["f"] or details["d"]):
        return None
    first, _, after = name.partition(" ")
    if after and not details["d"] and (rest or is_meeting) and _NUMBER.fullmatch(first):
        name, details["d"] = after[0].upper() + after[1:], [first]
    given = [(code, ", ".join(texts)) for code, texts in details.items() if texts]
    return (("a", name), *given) if given else None


def _body(name: str) -> list[Subfield]:
    parts: list[Subfield] = []
    for unit in _units(name):
        found = _BRACKETS.fullmatch(unit)
        code = "b" if parts else "a"
        parts += (
            [(code, found[1]), ("c", found[2])] if found and _qualifies(*found.groups()) else [(code, unit)]
        )
    return parts


def _qualifies(name: str, bracketed: str) -> bool:
    """An acronym in brackets, or the name that an acronym stands for, qualifies nothing."""
    capitals = [letter.isupper() for letter in bracketed.partition(" ")[0]]
    return capitals[:1] == [True] and sum(capitals) == 1 and not name.isupper()


def _units(name: str) -> list[str]:
    units, start = [], 0
    for mark in _BREAK.finditer(name):
        above, below = name[start : mark.start()], name[mark.end() :]
        is_closed = all(above.count(left) == above.count(right) for left, right in ("()", "«»", "“”"))
        if above.strip() and is_closed and above.count('"') % 2 == 0 and _is_break(above, mark[1], below):
            units.append(above)
            start = mark.end()
    return [*units, name[start:]]


def _is_break(above: str, mark: str, below: str) -> bool:
    first = below.split()[0]
    if mark == ",":
        return _has(first, "units_after_comma") and not _has(above, "units_after_comma")
    last = above.split()[-1]
    if first[0].islower() or "." in last or last.lower() in _words("abbreviations"):
        return False
    if len(last) >= 5 or (len(last) > 1 and (last.isupper() or not last[-1].isalpha())):
        return True
    return is_jurisdiction(above) or (len(last) > 3 and last[0].isupper() and _has(first, "units"))


def _has(text: str, kind: str) -> bool:
    return any(word.lstrip('«"“(').startswith(_words(kind)) for word in text.lower().split())


@cache
def _words(kind: str) -> tuple[str, ...]:
    return tuple(table("corporate")[kind].split())
