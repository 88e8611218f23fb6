"""The tag names and word lists that the page extractors work from."""

import re
from functools import cache
from typing import NamedTuple

from mappings.model import Statement
from mappings.tables import tables_in

table = tables_in("harvester.extractors", "data")


class Target(NamedTuple):
    """Where a tag's value goes, written `element.qualifier:scheme/role` in the tables."""

    element: str
    qualifier: str | None
    scheme: str | None
    role: str | None

    def statement(self, value: str, origin: str, tag: str, lang: str | None = None) -> Statement:
        return Statement(
            self.element, value, origin, self.qualifier, self.scheme, lang, tag=tag, role=self.role
        )


@cache
def target(text: str) -> Target:
    text, _, role = text.partition("/")
    text, _, scheme = text.partition(":")
    element, _, qualifier = text.partition(".")
    return Target(element, qualifier or None, scheme or None, role or None)


@cache
def phrases(path: str, around: str = "{}") -> re.Pattern[str]:
    """A pattern for any entry of the list `file.section.key`, put in place of the `{}` in `around`."""
    name, section, key = path.split(".", 2)
    entries = sorted(table(name)[section][key], key=len, reverse=True)
    return re.compile(around.replace("{}", f"(?:{'|'.join(entries)})"), re.IGNORECASE)


@cache
def kinds_of(path: str) -> re.Pattern[str]:
    """A pattern for whole words from any list of `file.section`. A match's `lastgroup` names the list."""
    name, section = path.split(".")
    groups = (f"(?P<{key}>{phrases(f'{path}.{key}').pattern})" for key in table(name)[section])
    return re.compile(rf"\b(?:{'|'.join(groups)})\b", re.IGNORECASE)
