"""Schemes of classification: their classes, what each is called, and what its works are about."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import NamedTuple

from mappings.tables import packaged_table

BUILT_IN = ("UDC", "DDC")

# Auxiliaries of place, form and time stand in brackets or quotation marks, and name no class.
AUXILIARY = re.compile(r'\([^)]*\)|"[^"]*"|[“«][^”»]*[”»]')
_DIGITS = re.compile(r"\d+(?:\.\d+)*")
_NOTATION = re.compile(r"\w+(?:\.\d+)*")


class Class(NamedTuple):
    number: str
    captions: Mapping[str, str]
    """By ISO 639-2/B code."""
    topics: tuple[str, ...] = ()
    """Phrases, in any language, for what works of the class are about."""

    def caption(self, language: str) -> str:
        return (
            self.captions.get(language) or self.captions.get("eng") or next(iter(self.captions.values()), "")
        )


class Scheme:
    def __init__(self, name: str, classes: Iterable[Class]) -> None:
        self.name = name
        self._classes = {one.number: one for one in classes}
        self.classes = sorted(self._classes.values(), key=lambda one: one.number)

    def caption(self, number: str, language: str) -> str | None:
        """That of the nearest class at or above the number."""
        main = self.main_number(number)
        above = (main[:length] for length in range(len(main), 0, -1))
        if self.name == "DDC":
            above = (start.ljust(3, "0") for start in above)
        found = next(filter(None, map(self._classes.get, (number, *above))), None)
        return found.caption(language) if found else None

    def main_number(self, notation: str) -> str:
        """The first number, without auxiliaries: `94` in `94(477):355`. Empty if there is none."""
        found = (_DIGITS if self.name in BUILT_IN else _NOTATION).search(AUXILIARY.sub(" ", notation))
        return found[0] if found else ""

    def division(self, notation: str) -> str:
        """The first two places. A main class counts as its own first division."""
        main = self.main_number(notation).replace(".", "")
        return main[:2].ljust(2, "0") if main else ""

    def extended(self, own: Iterable[Class]) -> "Scheme":
        """With a library's classes, whose captions win."""
        merged = dict(self._classes)
        for one in own:
            known = merged.get(one.number, Class(one.number, {}))
            merged[one.number] = Class(
                one.number, {**known.captions, **one.captions}, known.topics + one.topics
            )
        return Scheme(self.name, merged.values())


@cache
def built_in(name: str) -> Scheme:
    """Empty for a scheme that the product does not describe."""
    rows = packaged_table(__package__, name.lower()) if name in BUILT_IN else {}
    return Scheme(name, (_class(number, texts) for number, texts in rows.items()))


def _class(number: str, texts: Mapping[str, str]) -> Class:
    parts = {language: text.partition(": ") for language, text in texts.items()}
    topics = tuple(topic for _, _, about in parts.values() for topic in about.split("; ") if topic)
    return Class(number, {language: caption for language, (caption, _, _) in parts.items()}, topics)
