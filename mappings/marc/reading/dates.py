"""The date of publication, from the imprint and from the coded field."""

import re
from collections.abc import Iterator, Sequence

from mappings.marc.reading.names import is_unknown
from mappings.marc.tables import table
from mappings.model import Statement, is_normal_date
from mappings.normal.dates import normal_date
from mappings.original import LIBRARY, MarcFormat
from mappings.vocabulary.dates import read_dating

_COPYRIGHT = re.compile(r"(?:©|℗|cop\.?|[cс]) ?(?=\d{4})")
_CODED_YEAR = re.compile(r"[12]\d[\dX]{2}")
_YEAR = re.compile(r"(?<!\d)(?:1[4-9]|20)\d\d(?!\d)")


def printed_dates(text: str) -> Iterator[Statement]:
    """`2003`, `[199-]`, `1990-`, `2019, ©2018`. Of words that are not understood, a lone year is taken."""
    published, *notices = (part.strip(" ,") for part in _COPYRIGHT.split(text))
    for qualifier, part in (("issued", published), *(("dateCopyrighted", one) for one in notices[:1])):
        if not part.strip("[]") or is_unknown(part):
            continue
        value = normal_date(re.sub(r"-\.{3,}$", "-", part)).value or ""
        if not is_normal_date(value):
            value = years[0] if len(years := _YEAR.findall(part)) == 1 else ""
        if value:
            yield Statement("date", value, LIBRARY, qualifier, raw=text if value != text else None)


def coded_date(codes: str, marc_format: MarcFormat) -> Iterator[Statement]:
    """`codes` is the type of date and the two dates: UNIMARC 100$a/08-16, MARC 21 008/06-14."""
    first, second = (re.sub("[ u?#-]", "X", codes[at : at + 4]) for at in (1, 5))
    if not _CODED_YEAR.fullmatch(first):
        return
    value, is_year = first, _CODED_YEAR.fullmatch(second)
    match table("reading")["date_types"][marc_format].get(codes[0]):
        case "day":
            dating = read_dating(f"{first}-{second[:2]}-{second[2:]}")
            value = dating.start.iso if dating and dating.start else first
        case "span" if is_year or second == "9999":
            value = f"{first}/{second if is_year else '..'}"
        case "between" if is_year and first != second:
            value = f"[{first}..{second}]"
    if read_dating(value):
        yield Statement("date", value, LIBRARY, "issued")


def publication_date(printed: Sequence[Statement], coded: Sequence[Statement]) -> Statement | None:
    """The imprint's, unless the codes give the same year with its month. Else the codes', or a host's."""
    if printed and coded and coded[0].value.startswith(f"{printed[0].value}-"):
        return coded[0]
    return next(iter((*printed, *coded)), None)
