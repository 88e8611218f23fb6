"""Keyword lists, split into terms."""

import re

from mappings.normal.patterns import pattern
from mappings.normal.text import split_outside_brackets

_SEMICOLON = re.compile(r"[;；|•·]\s|[;；|•]|>>>|\. (?=JEL\b)")
# The commas of `2,4-dinitrophenol`, `Physics, general` and `Songs, 1910-1919` join.
_COMMA = re.compile(r"(?:(?<!\d),|,(?!\d))(?! (?:general|other)\b(?! \w)| \d{4}-(?:\d{4})?(?!\w))|[，、،]")
_LABEL = r"(?:(?:<abstracts.keywords>|category|tags?|themen) ?: ?)+"
_SERIES = re.compile(r"[^,]+(?:,[^,]+){1,3},? (?:and|&) [^,]+")
_PATH = re.compile(r"^[^:]* [^:]*::(?:[^:]+::)*(?=[^:])")
_FINAL_STOP = re.compile(r"(?<=[^\W\d_]{5})\.$")


def split_keywords(text: str, *, one_of_several: bool = False) -> list[str]:
    """The terms of a list.

    A source that repeats the element, or uses semicolons, has done the splitting itself. There a single comma
    belongs to the term (`Libraries, Academic`), and so do those of `Atomic, Molecular and Optical Physics`.
    """
    terms = []
    parts = split_outside_brackets(text, _SEMICOLON)
    one_of_several = one_of_several or (
        len(parts) > 2 and sum("," in part for part in parts) * 2 < len(parts)
    )
    for part in parts:
        is_term = (
            "--" in part
            or _PATH.match(part)
            or (one_of_several and (part.count(",") == 1 or _SERIES.fullmatch(part)))
            or (_SERIES.fullmatch(part) and ", and " in part)
        )
        terms += [part] if is_term else split_outside_brackets(part, _COMMA)
    return [term for term in map(_trimmed, terms) if any(map(str.isalnum, term))]


def split_headings(text: str) -> list[str]:
    """Under a scheme only a semicolon parts terms, since commas belong to headings."""
    return split_outside_brackets(text, _SEMICOLON)


def _trimmed(term: str) -> str:
    # DSpace gives a term of its vocabularies with the whole path to it.
    term = _PATH.sub("", term) if "::" in term else term
    if label := ":" in term and pattern(_LABEL).match(term):
        term = term[label.end() :]
    term = term[1:-1] if term.count('"') == 2 and term[0] == term[-1] == '"' else term
    return _FINAL_STOP.sub("", term.strip(", ").removeprefix("#"))
