"""Years of other calendars, as Thai, Iranian and Arab repositories give them."""

import re
from datetime import date, timedelta

from mappings.normal.tables import word_set

_BUDDHIST_OFFSET = 543
_PERSIAN_OFFSET = 621
_PERSIAN_EPOCH = date(622, 3, 21)
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
_PERSIAN_DAY = re.compile(r"(1[34]\d\d)[-/.](\d\d?)[-/.](\d\d?)(?:[T ].*)?")
_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩๐๑๒๓๔๕๖๗๘๙", "0123456789" * 3)
_BUDDHIST_YEARS = range(2400, 2650)
_HIJRI_YEARS = range(1200, 1500)


def in_common_era(text: str, languages: frozenset[str]) -> str:
    """The text with its year in the common era. With no era named, the resource's languages must tell."""
    text = text if text.isascii() else text.translate(_DIGITS)
    years = [int(year) for year in _YEAR.findall(text)]
    words = set(re.sub(r"[\d()\[\]/=,;–-]", " ", text).split())
    if len(years) == 2 and (equal := _equal_year(years[0], years[1], words, text)):
        return str(equal)
    if len(years) != 1:
        return text
    year = years[0]
    if year in _BUDDHIST_YEARS and ("tha" in languages or words & word_set("dates", "buddhist_era")):
        dated = text.replace(str(year), str(year - _BUDDHIST_OFFSET))
        return " ".join(word for word in dated.split() if word not in word_set("dates", "buddhist_era"))
    if year in _HIJRI_YEARS and words & word_set("dates", "hijri_era"):
        return f"{_from_hijri(year)}~"
    if year in _HIJRI_YEARS and ("per" in languages or words & word_set("dates", "persian_era")):
        return _from_persian(text) or f"{year + _PERSIAN_OFFSET}~"
    return text


def _equal_year(one: int, other: int, words: set[str], text: str) -> int | None:
    """`2525 [1982]`, `1320 AH / 1902 CE`: the same year in two eras. `1398-2019` may be a span."""
    if not words and not re.search(r"[(\[=]", text) and max(one, other) not in _BUDDHIST_YEARS:
        return None
    for common, foreign in ((one, other), (other, one)):
        offsets = (-_BUDDHIST_OFFSET, _PERSIAN_OFFSET, _from_hijri(foreign) - foreign, -3760)
        if any(abs(foreign + offset - common) <= 1 for offset in offsets) and common < _BUDDHIST_YEARS.start:
            return common
    return None


def _from_hijri(year: int) -> int:
    """The year in which most of the lunar one lies."""
    return int(year * 0.970224 + 622.06)


def _from_persian(text: str) -> str | None:
    """By the 33-year cycle, which holds for the 19th to the 21st century."""
    if not (found := _PERSIAN_DAY.fullmatch(text)):
        return None
    year, month, day = map(int, found.groups())
    if not (1 <= month <= 12 and 1 <= day <= (31 if month <= 6 else 30)):
        return None
    days = 365 * (year - 1) + (8 * year + 21) // 33 + 30 * (month - 1) + min(month - 1, 6) + day - 1
    return (_PERSIAN_EPOCH + timedelta(days)).isoformat()
