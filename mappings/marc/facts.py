"""What a cataloguer makes of a record's statements, before any tag is chosen."""

import re
from collections import defaultdict
from datetime import datetime
from functools import cached_property

from mappings.cataloguing import Cataloguing
from mappings.marc.iso2709 import FIELD_LIMIT
from mappings.marc.titles import Title, split_title
from mappings.model import FULL_TEXT, GATHERED, Host, Record, Statement
from mappings.normal.media import media_type, media_type_of_link
from mappings.original import LIBRARY
from mappings.vocabulary.dates import Dating, read_dating
from mappings.vocabulary.text import as_uri, writable
from mappings.vocabulary.types import content_of, main_traits, stated_types
from mappings.vocabulary.words import words_in

# An address cannot be shortened, so one that leaves no room for the rest of its field is left out.
LONGEST_URL = FIELD_LIMIT - 500
# The origin of a subject that the program proposes.
SUGGESTED = "suggested"
# With more languages than this, none leads.
_MOST_LANGUAGES = 6
_UNITS = re.compile(r"\b(?:pages?|bytes|[kMG]B)\b")
_SCREEN_ORIGINS = ("html", "text", "link")
# A format stated here is that of the work's file, which the address need not serve.
_DECLARING_ORIGINS = ("dc", "oai", "citation", "json-ld", "microdata", "text")
_PAGE_TYPES = ("text/html", "application/xhtml+xml")
_BOOK_PARTS = ("Text.Article.Chapter", "Text.Proceedings")
_ADDRESS_IN_TEXT = re.compile(r" ?<https?://[^\s<>]+>")


class Facts:
    """`description` and `elements` hold the statements that any format may take at their face."""

    def __init__(self, record: Record, cataloguing: Cataloguing) -> None:
        self.record = record
        self.agency = cataloguing.agency
        self.words = words_in(self.agency.language)
        self.suggested: list[Statement] = []
        self.lone_place = self.government = ""
        self.elements: defaultdict[str, list[Statement]] = defaultdict(list)
        whole = writable(record.description)
        self.description = whole.with_statements(self._sorted(whole.statements, cataloguing))
        self.address = as_uri(self.description.url) or ""
        self.url = self.address if len(self.address) <= LONGEST_URL else ""
        self.main_title = self.description.main_title
        self.languages = self.description.languages
        self.host = self.description.host if self.elements["relation"] else None
        self.traits = main_traits(self.description)
        self.content = content_of(self.traits["content"])

    def _sorted(self, statements: tuple[Statement, ...], cataloguing: Cataloguing) -> list[Statement]:
        least = cataloguing.rules.suggestions_above
        plain = []
        for found in statements:
            if found.origin == SUGGESTED:
                if least is not None and (found.confidence or 0) > least:
                    self.suggested.append(found)
            elif found.qualifier == "place" and found.element == "publisher":
                self.lone_place = found.value
            elif found.qualifier == "government" and found.element == "type":
                self.government = found.value
            else:
                if found.qualifier == "bibliographicCitation":
                    found = found._replace(value=_ADDRESS_IN_TEXT.sub("", found.value) or found.value)
                plain.append(found)
                self.elements[found.element].append(found)
        return plain

    def note(self, qualifier: str) -> str:
        return next((one.value for one in self.elements["description"] if one.qualifier == qualifier), "")

    @property
    def changed(self) -> datetime:
        """Field 005. Hiding a record changes none of its content, but a deletion must be the later state."""
        record = self.record
        return max(record.changed, record.touched) if record.is_deleted else record.changed

    @property
    def is_in_book(self) -> bool:
        """Whether the host is a book, and not a journal or a site."""
        host = self.host
        if not host or host.issn or host.issue:
            return False
        return bool(host.isbn) or any(term in _BOOK_PARTS for term in stated_types(self.description))

    @property
    def sources(self) -> list[Statement]:
        """Those that do more than name the host again."""
        return [one for one in self.elements["source"] if not (self.host and _repeats(one, self.host))]

    @cached_property
    def title(self) -> Title:
        return split_title(self.main_title.value) if self.main_title else Title(f"[{self.words['untitled']}]")

    @property
    def title_note(self) -> str:
        if not self.main_title:
            return self.words["title_supplied"]
        if self.main_title.origin in ("edit", LIBRARY):
            return self.words["title_from_cataloguer"]
        origin = self.main_title.origin
        on_screen = origin in _SCREEN_ORIGINS or (self.main_title.guess and origin not in _DECLARING_ORIGINS)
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

    @cached_property
    def media_types(self) -> list[Statement]:
        return [one for one in self.elements["format"] if not one.qualifier and media_type(one.value)]

    @cached_property
    def own_media_type(self) -> str | None:
        """What the record's own address serves, if that is known."""
        if not self.media_types:
            return None
        by_name = media_type_of_link(Statement("identifier", self.address, ""))
        for found in self.media_types:
            if found.origin not in _DECLARING_ORIGINS or found.value in (by_name, *_PAGE_TYPES):
                return found.value
        return None

    @cached_property
    def files(self) -> dict[str, str | None]:
        """The media type of each full text, by its address. One declared type is that of the one file."""
        links = [one for one in self.elements["identifier"] if one.qualifier == FULL_TEXT]
        declared = {one.value for one in self.media_types} - {self.own_media_type}
        only = declared.pop() if len(links) == len(declared) == 1 else None
        return {link.value: media_type_of_link(link) or only for link in links}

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
    def countries(self) -> list[str]:
        """Of the publishers that have an authority record."""
        codes = (found.heading.country or "" for found in self.elements["publisher"] if found.heading)
        return list(dict.fromkeys(code.upper() for code in codes if re.fullmatch("[A-Za-z]{2}", code)))


def _repeats(source: Statement, host: Host) -> bool:
    """It opens with the host's title, cites it with its numbering, or has its standard number."""
    text, title = source.value.casefold(), (host.title or "").casefold()
    if source.origin in ("edit", LIBRARY):
        return False
    if any(number and number.casefold() in text for number in (host.issn, host.isbn)):
        return True
    is_cited = f"// {title}" in text or any(part and part.partition("-")[0] in text for part in host[3:])
    return bool(title) and (text.startswith(title) or (title in text and is_cited))
