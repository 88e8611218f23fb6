"""Marks: index terms that stand for a whole value or a state, and that no typed word can equal."""

import re
from functools import lru_cache
from hashlib import blake2b

ANY = "§any"
DELETED = "§deleted"
APPROVED = "§approved"
# Stands between two values of a field, so that no phrase runs from one into the next.
GAP = "¶"
# Begins each word of a page's text, so that a search of the descriptions never reads their postings.
TEXT = "_"

# Dates are marked by the first digits of YYYYMMDD: the century, decade, year, month and day.
DATE_STEPS = (2, 3, 4, 6, 8)

_STANDARD_NUMBER = re.compile(r"(?:978)?(\d{9})[\dx]|(979\d{10}|\d{7}[\dx])")


@lru_cache(maxsize=8192)
def mark(facet: str, value: str) -> str:
    return "§" + blake2b(f"{facet}:{value}".encode(errors="replace"), digest_size=6).hexdigest()


def date_mark(digits: str) -> str:
    return f"§d{digits}"


def letter_mark(filing_key: str) -> str:
    """For the first letter of a title. These marks sort as the titles do."""
    return f"§t{filing_key[:1]}"


def number_mark(text: str) -> str | None:
    """One mark for an ISSN or ISBN however it is hyphenated, and for an ISBN in ten digits or thirteen."""
    found = _STANDARD_NUMBER.fullmatch(text.lower().replace("-", "").replace(" ", ""))
    return f"§n{found[1] or found[2]}" if found else None
