"""Statements, descriptions and records: what every stage reads and writes."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from itertools import compress, groupby
from typing import Any, Literal, NamedTuple

from mappings.original import Original

ELEMENTS = (
    "title", "creator", "subject", "description", "publisher", "contributor", "date", "type",
    "format", "identifier", "source", "language", "relation", "coverage", "rights",
)  # fmt: skip
NAME_ELEMENTS = ("creator", "contributor", "publisher")

# Qualifiers of `relation` that place an article in its host. They mean nothing alone: see `Description.host`.
HOST_QUALIFIERS = ("volume", "issue", "pages")
# The qualifier of an `identifier` that is the address of the resource's full text.
FULL_TEXT = "fullText"
# The qualifier of the `date` on which the resource was read.
GATHERED = "gathered"
# The tag of the `date` on which a wiki's page was last edited.
LAST_EDIT = "last edit"
# The tag of a `creator` that only shows that a declared author's name is printed on the page.
SHOWN = "shown"

Kind = Literal["person", "body", "meeting", "unknown"]
Status = Literal["live", "unreachable", "withdrawn"]

_LISTED_ELEMENTS = ("creator", "contributor", "subject")
_NORMAL_DATE = re.compile(r"(?:\[?\d\d[\dX]{2}|\.\./\d{4})[\dX?~/.:+TZ\]-]*")
_TIME_OF_DAY = re.compile(r"T[^/]*")
_LANGUAGE_CODE = re.compile(r"[a-z]{3}")


class Heading(NamedTuple):
    """The authorised form of a corporate name."""

    id: str
    display: str
    subfields: tuple[tuple[str, str], ...]
    """The parts of the name, by the subfield codes of UNIMARC 71X (a, b, c, d, e, f)."""
    meeting: bool = False
    entry: str = "2"
    """0 inverted, 1 under a place, 2 in direct order."""
    country: str | None = None


class Statement(NamedTuple):
    """One value of one Dublin Core element, and where it came from."""

    element: str
    value: str
    origin: str
    """The vocabulary or part of the page: dc, citation, json-ld, opengraph, html, text, http, edit, ..."""
    qualifier: str | None = None
    scheme: str | None = None
    lang: str | None = None
    """The language of the value as a BCP 47 tag; not the language of the resource."""
    raw: str | None = None
    """The value as found, when normalising changed it."""
    tag: str | None = None
    """The place within the origin: `DC.Date.issued`, `og:title`, `h1`, `byline`."""
    kind: Kind | None = None
    role: str | None = None
    """What a contributor did, in lower case: editor, translator, illustrator, compiler, ..."""
    contact: str | None = None
    uri: str | None = None
    """An IRI for the thing that the value names: a person's ORCID, a licence, a related resource."""
    heading: Heading | None = None
    guess: bool = False
    """Inferred rather than declared, and so worth a cataloguer's look."""
    place: str | None = None
    """Of a publisher. Several places are parted by " ; "."""
    dates: str | None = None
    """A person's years of life: `1802-1885`."""
    confidence: float | None = None
    """How sure the choosing stage is of the value, from 0 to 1."""
    media: str | None = None
    """The media type of the file that an identifier links to."""

    @property
    def is_gathered(self) -> bool:
        return self.qualifier == GATHERED and self.element == "date"

    def to_json(self) -> dict[str, Any]:
        """The statement without its empty keys."""
        data: dict[str, Any] = dict(compress(zip(self._fields, self, strict=True), self))
        if self.heading:
            data["heading"] = self.heading._asdict()
        return data

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Statement":
        if heading := data.get("heading"):
            subfields = tuple((code, text) for code, text in heading["subfields"])
            data = {**data, "heading": Heading(**{**heading, "subfields": subfields})}
        return cls(**data)


class Host(NamedTuple):
    """The journal or book that an article is part of, and the article's place in it."""

    title: str | None
    issn: str | None
    isbn: str | None
    volume: str | None
    issue: str | None
    pages: str | None


@dataclass(frozen=True, slots=True)
class Description:
    """An ordered list of statements about one resource.

    Before the choosing stage the statements are candidates. After it, an element's main value comes first.
    """

    url: str
    """The resource's own address."""
    source: str
    """The URL or path that was read."""
    statements: tuple[Statement, ...] = ()
    warnings: tuple[str, ...] = ()
    evidence: Mapping[str, str] = field(default_factory=dict)
    """Facts about the page that help to normalise and choose, but are no statements."""
    review: tuple[str, ...] = ()
    """The elements that are in doubt, and so put the record in the review queue."""
    runners_up: tuple[Statement, ...] = ()
    """Candidates that came near to being chosen, the best of each element first."""
    text: str = ""
    """The start of the page's main text, for searching and reviewing. It is never exported."""
    originals: tuple[Original, ...] = ()
    """The library's own MARC records of the resource, one a format."""

    def all(self, element: str) -> list[Statement]:
        return [statement for statement in self.statements if statement.element == element]

    def first(self, element: str, qualifier: str | None = None) -> Statement | None:
        """The first statement with exactly this qualifier."""
        for statement in self.statements:
            if statement.element == element and statement.qualifier == qualifier:
                return statement
        return None

    def alternatives(self, element: str) -> list[tuple[Statement, ...]]:
        """The runners-up of an element, the best first. A list of authors or of subjects is one of them."""
        found = [one for one in self.runners_up if one.element == element]
        if element not in _LISTED_ELEMENTS:
            return [(one,) for one in found]
        return [tuple(group) for _, group in groupby(found, lambda one: (one.origin, one.confidence))]

    def with_statements(self, statements: Iterable[Statement], warnings: Iterable[str] = ()) -> "Description":
        """A copy with other statements and with further warnings."""
        warnings = tuple(dict.fromkeys((*self.warnings, *warnings)))
        return Description(
            self.url, self.source, tuple(statements), warnings,
            self.evidence, self.review, self.runners_up, self.text, self.originals,
        )  # fmt: skip

    @property
    def main_title(self) -> Statement | None:
        titles = self.all("title")
        return min(titles, key=lambda title: title.qualifier == "alternative", default=None)

    @property
    def publication_date(self) -> Statement | None:
        """The date that a cataloguer would record; deposit and harvest dates never qualify."""
        dates = [date for date in self.all("date") if is_normal_date(date.value)]
        for qualifier in ("issued", None, "created", "dateCopyrighted"):
            for date in dates:
                if date.qualifier == qualifier:
                    return date
        return None

    @property
    def title(self) -> str | None:
        return found.value if (found := self.main_title) else None

    @property
    def creators(self) -> list[str]:
        return [creator.value for creator in self.all("creator")]

    @property
    def date(self) -> str | None:
        """The date of publication, to the day at most."""
        return _TIME_OF_DAY.sub("", found.value) if (found := self.publication_date) else None

    @property
    def languages(self) -> list[str]:
        """ISO 639-2/B codes. Text that names no language stays a statement, and is not among them."""
        values = (language.value for language in self.all("language") if language.scheme == "ISO639-2")
        return list(dict.fromkeys(filter(_LANGUAGE_CODE.fullmatch, values)))

    @property
    def host(self) -> Host | None:
        """Known when the resource has a volume, issue or pages, or its whole has a title or an ISSN."""
        relations = self.all("relation")
        parents = {s.scheme: s.value for s in reversed(relations) if s.qualifier == "isPartOf"}
        place = {s.qualifier: s.value for s in reversed(relations) if s.qualifier in HOST_QUALIFIERS}
        if not place and parents.keys().isdisjoint(("ISSN", None)):
            return None
        return Host(
            parents.get(None), parents.get("ISSN"), parents.get("ISBN"),
            place.get("volume"), place.get("issue"), place.get("pages"),
        )  # fmt: skip

    def to_json(self) -> dict[str, Any]:
        return {
            "url": self.url,
            "source": self.source,
            "statements": [statement.to_json() for statement in self.statements],
            "warnings": list(self.warnings),
            "evidence": dict(self.evidence),
            "review": list(self.review),
            "runners_up": [statement.to_json() for statement in self.runners_up],
            "text": self.text,
            **({"originals": [one.to_json() for one in self.originals]} if self.originals else {}),
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Description":
        """Descriptions stored in format 1 end with `evidence`."""
        return cls(
            data["url"],
            data["source"],
            tuple(map(Statement.from_json, data["statements"])),
            tuple(data["warnings"]),
            data["evidence"],
            tuple(data.get("review", ())),
            tuple(map(Statement.from_json, data.get("runners_up", ()))),
            data.get("text", ""),
            tuple(map(Original.from_json, data.get("originals", ()))),
        )


@dataclass(frozen=True, slots=True)
class Record:
    """A description as the catalogue holds it. Times are in UTC."""

    id: str
    description: Description
    entered: datetime
    changed: datetime
    """When the content last changed: field 005."""
    touched: datetime
    """When anything that a subscriber must hear of last happened: a change, hiding, approval."""
    status: Status = "live"
    revision: int = 1
    """1 for a new record, and one more for each change."""
    source_name: str | None = None
    topic: str | None = None
    hidden: bool = False
    approved: bool = False
    conflicts: tuple[str, ...] = ()
    """Edited elements that the site has changed since they were edited."""

    @property
    def is_deleted(self) -> bool:
        """Whether a library system that holds this record should drop it."""
        return self.hidden or self.status == "withdrawn"


def is_normal_date(value: str) -> bool:
    """Whether a date statement was understood, rather than kept as text."""
    return _NORMAL_DATE.fullmatch(value) is not None
