"""The one addition to CSS selectors: `::between("Author:", "|")` takes a part of an element's text."""

import re
from typing import NamedTuple

_STRING = r'"((?:[^"\\]|\\.)*)"'
_BETWEEN = re.compile(rf"::between\(\s*{_STRING}\s*,\s*{_STRING}\s*\)\s*$")
_ESCAPE = re.compile(r"\\(.)")


class Selector(NamedTuple):
    css: str
    start: str = ""
    end: str = ""

    @classmethod
    def parse(cls, text: str) -> "Selector":
        if found := _BETWEEN.search(text):
            return cls(text[: found.start()], *(_ESCAPE.sub(r"\1", mark) for mark in found.groups()))
        return cls(text)

    def part_of(self, text: str) -> str:
        """Nothing where the start is missing, and all the rest where the end is."""
        rest = text.partition(self.start)[2] if self.start else text
        return (rest.partition(self.end)[0] if self.end else rest).strip()
