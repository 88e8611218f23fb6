"""What a cataloguer makes of a record's statements, before any tag is chosen."""

import re
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from mappings.cataloguing import Cataloguing
from mappings.marc.iso2709 import FIELD_LIMIT
from mappings.model import GATHERED, Host, Record, Statement
from mappings.normal.media import media_type
from mappings.vocabulary.dates import Dating, read_dating
from mappings.vocabulary.text import as_uri, link_of, writable
from mappings.vocabulary.types import content_of, main_traits, stated_types
from mappings.vocabulary.words import words_in

# An address cannot be shortened, so one that leaves no room for the rest of its field is left out.
LONGEST_URL = FIELD_LIMIT - 500
# With more languages than this, none leads.
_MOST_LANGUAGES = 6
_SUBTITLE = re.compile(r"\s*:\s+")
# After a short word the stop may be that of an abbreviation.
_FINAL_STOP = re.compile(r"(?:(?<=\w{5})|(?<=[\d)»”]))\.$")
_UNITS = re.compile(r"\b(?:pages?|bytes|[kMG]B)\b")
_SCREEN_ORIGINS = ("html", "text")


class Title(NamedTuple):
    proper: str
    other: str = ""


def split_title(title: str) -> Title:
    """At the first colon that stands outside brackets and quotation marks, and with no closing full stop."""
    title = _FINAL_STOP.sub("", title)
    for colon in _SUBTITLE.finditer(title):
        proper = title[: colon.start()]
        opened = sum(proper.count(left) - proper.count(right) for left, right in ("()", "[]", "«»"))
        if proper and not opened and sum(map(proper.count, '"“”„')) % 2 == 0:
            return Title(proper, title[colon.end() :])
    return Title(title)


class Facts:
    def __init__(self, record: Record, cataloguing: Cataloguing) -> None:
        self.record = record
        self.agency = cataloguing.agency
        self.words = words_in(self.agency.language)
        self.description = writable(record.description)
        self.elements: defaultdict[str, list[Statement]] = defaultdict(list)
        for statement in self.description.statements:
            self.elements[statement.element].append(statement)
        self.address = as_uri(self.description.url) or ""
        self.url = self.address if len(self.address) <= LONGEST_URL else ""
        self.main_title = self.description.main_title
        self.languages = self.description.languages
        self.host = self._host() if self.elements["relation"] else None
        self.traits = main_traits(self.description)
        self.content = content_of(self.traits["content"])

    def _host(self) -> Host | None:
        """Whatever an article is part of is its host, even with no number or ISSN to show it."""
        host = self.description.host
        if host or "Text.Article" not in stated_types(self.description):
            return host
        parents = (found for found in self.elements["relation"] if found.qualifier == "isPartOf")
        title = next((found.value for found in parents if not found.scheme and not link_of(found)), None)
        return Host(title, None, None, None, None, None) if title else None

    @cached_property
    def title(self) -> Title:
        return split_title(self.main_title.value) if self.main_title else Title(f"[{self.words['untitled']}]")

    @property
    def title_note(self) -> str:
        if not self.main_title:
            return self.words["title_supplied"]
        if self.main_title.origin == "edit":
            return self.words["title_from_cataloguer"]
        on_screen = self.main_title.origin in _SCREEN_ORIGINS or self.main_title.guess
        return self.words["title_from_screen" if on_screen else "title_from_metadata"]

    @property
    def level(self) -> str:
        """Leader/07."""
        host = self.host
        return self.traits.get("level") or ("a" if host and (host.title or host.issn or host.isbn) else "m")

    @property
    def is_continuing(self) -> bool:
        return self.level in ("i", "s")

    @property
    def main_language(self) -> str:
        if not self.languages:
            return "zxx" if self.content.wordless else "und"
        return self.languages[0] if len(self.languages) <= _MOST_LANGUAGES else "mul"

    @cached_property
    def published(self) -> Dating | None:
        """A serial or a site goes on from its first year, so its date is open."""
        found = self.description.publication_date
        dating = read_dating(found.value) if found else None
        if dating and self.is_continuing and dating.kind == "single":
            return Dating("span", dating.start)
        return dating.by_years() if dating and not (self.is_continuing and dating.kind == "span") else dating

    @property
    def is_copyright_date(self) -> bool:
        """Whether the only date of publication is that of the copyright."""
        found = self.description.publication_date
        return found is not None and found.qualifier == "dateCopyrighted"

    @property
    def published_in_words(self) -> str:
        years = self.published.worded(self.words) if self.published else ""
        return f"© {years}" if years and self.is_copyright_date else years

    def dating(self, qualifier: str) -> Dating | None:
        dates = (read_dating(date.value) for date in self.elements["date"] if date.qualifier == qualifier)
        return next(filter(None, dates), None)

    @property
    def gathered(self) -> str:
        """To the minute, as digits; empty unless it is known so closely."""
        found = self.description.first("date", GATHERED)
        digits = re.sub("[^0-9]", "", found.value[:16]) if found else ""
        return digits if len(digits) == 12 else ""

    @property
    def media_types(self) -> list[str]:
        formats = self.elements["format"]
        return [found.value for found in formats if not found.qualifier and media_type(found.value)]

    @property
    def extent(self) -> str:
        """Pages and size, with their units in the language of cataloguing."""
        extents = ", ".join(found.value for found in self.elements["format"] if found.qualifier == "extent")
        return _UNITS.sub(lambda unit: self.words[unit[0]], extents)

    @property
    def designation(self) -> str:
        """The kind of resource in words, with its extent."""
        kind, extent = self.content.designation[self.agency.language], self.extent
        return f"{kind} ({extent})" if extent else kind

    @property
    def host_part(self) -> str:
        """`Vol. 5, no. 2, p. 10-20`"""
        if not self.host:
            return ""
        parts = zip(("host_volume", "host_issue", "host_pages"), self.host[3:], strict=True)
        return ", ".join(
            self.words[key].format(value) if re.match(r"\w?\d|[IVXLC]+\b", value) else value
            for key, value in parts
            if value
        )

    @property
    def countries(self) -> list[str]:
        """Of the publishers that have an authority record."""
        codes = (found.heading.country or "" for found in self.elements["publisher"] if found.heading)
        return list(dict.fromkeys(code.upper() for code in codes if re.fullmatch("[A-Za-z]{2}", code)))
