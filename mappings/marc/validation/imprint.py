"""Whether a record's coded dates agree with the years of its imprint."""

import re
from collections.abc import Iterator, Mapping

_NUMBER = re.compile(r"([0-9]+)(-{0,2})")
_PLAIN_YEAR = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_SUPPLIED = re.compile(r"\[[^\]]*\]?")
_ROMAN_YEAR = re.compile(r"\bM[MDCLXVI. ]{2,}")
_MONTH_AND_DAY = re.compile(r"(?:0[1-9]|1[0-2])(?:0[1-9]|[12][0-9]|3[01]|  |uu)")


def date_faults(
    name: str, coded: str, field: str, imprints: list[str], kinds: Mapping[str, str]
) -> Iterator[str]:
    """`coded` is the type of date and two dates; `kinds` tells what the second date is for each type."""
    kind, first, second = coded[0], coded[1:5], coded[5:]
    shown, imprint = coded.replace(" ", "#"), " ".join(imprints)
    if kind in kinds["detailed"] and not _MONTH_AND_DAY.fullmatch(second):
        yield f'{name} "{shown}" has no month and day after the year'
    if kind in kinds["single"] and second.strip():
        yield f'{name} "{shown}" has a second date, though its type has one'
    if kind in kinds["range"] and first.isdigit() and second.isdigit() and first > second:
        yield f'{name} "{shown}" ends before it starts'
    if kind in kinds["unknown"]:
        agrees = not _PLAIN_YEAR.search(_SUPPLIED.sub("", imprint))
    else:
        years = [first, second] if kind in kinds["range"] + kinds["copyright"] else [first]
        agrees = (
            not imprint or bool(_ROMAN_YEAR.search(imprint)) or all(_is_in(year, imprint) for year in years)
        )
    if not agrees:
        yield f'{name} "{shown}" disagrees with {field} "{imprint}"'


def _is_in(year: str, imprint: str) -> bool:
    """A year that is open or unknown needs no match."""
    if year == "9999" or not re.search("[0-9]", year):
        return True
    return any(
        all(a == b or not (a + b).isdigit() for a, b in zip(year, printed, strict=True))
        for printed in _printed_years(imprint)
    )


def _printed_years(imprint: str) -> Iterator[str]:
    """Every reading of every number, as four characters: `199-` is a decade, or an early year left open."""
    for found in _NUMBER.finditer(imprint):
        digits, dashes = found.groups()
        yield digits[:4].zfill(4)
        if len(digits) <= 2 and imprint[: found.start()].endswith("-"):
            yield digits.rjust(4, "u")
        for unknown in range(1, min(len(dashes), 4 - len(digits)) + 1):
            yield (digits + "u" * unknown).zfill(4)
