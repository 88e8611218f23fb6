"""Parting a title from its subtitle."""

import re
from functools import cache
from typing import NamedTuple

from mappings.marc.tables import table

_COLON = re.compile(r" ?: +")
# After a short word the stop may be that of an abbreviation.
_FINAL_STOP = re.compile(r"(?:(?<=\w{5})|(?<=[\d)»”]))\.$")
_NUMBERING = re.compile(r" ?[№#]? ?\b(?:\d[\d.]{0,9}|[IVX]{1,5})$")


class Title(NamedTuple):
    proper: str
    other: str = ""


def split_title(title: str) -> Title:
    """At the first colon that evidently opens a subtitle, and with no closing full stop."""
    title = _FINAL_STOP.sub("", title)
    start = 0
    for colon in _COLON.finditer(title, 0, 2000):
        proper, other = title[: colon.start()].rstrip(), title[colon.end() :]
        is_prescribed = colon[0].startswith(" ")
        if proper and other and _is_closed(proper) and _opens_subtitle(proper[start:], other, is_prescribed):
            return Title(proper, other)
        start = colon.end()
    return Title(title)


def _is_closed(text: str) -> bool:
    """Whether it leaves no bracket or quotation open."""
    opened = sum(text.count(left) - text.count(right) for left, right in ("()", "[]", "«»"))
    return not opened and sum(map(text.count, '"“”„')) % 2 == 0


def _opens_subtitle(before: str, after: str, is_prescribed: bool) -> bool:
    """A space before the colon is ISBD's own mark. One word before a new sentence is a speaker or a label."""
    words = _NUMBERING.sub("", before).lower().split()
    if " ".join(words) in _listed("labels") or (
        words and words[-1] in _listed("leading") and before[-1].isalpha()
    ):
        return False
    if is_prescribed or " " in before or after[0].islower():
        return True
    return after.partition(" ")[0].lower() in _listed("articles")


@cache
def _listed(name: str) -> frozenset[str]:
    return frozenset(map(str.strip, table("titles")[name].split(",")))
