"""A record as a bibliographic reference: what RIS, BibTeX and citations are written from."""

import re
from typing import NamedTuple

from mappings.cataloguing import Cataloguing
from mappings.marc.details import Series, series_of, terms_of_use, thesis_of
from mappings.marc.facts import Facts
from mappings.marc.kinds import kind_of, names_of
from mappings.marc.names import Imprint, imprints, read_person
from mappings.model import Host, Record, Statement
from mappings.normal.languages import language_tag
from mappings.vocabulary.notes import summaries

_PAGE_RANGE = re.compile(r"(\w+) ?[-–—]+ ?(\w+)")
_NO_HOST = Host(None, None, None, None, None, None)


class Name(NamedTuple):
    family: str
    """All of a name that is not inverted."""
    given: str = ""
    suffix: str = ""
    is_person: bool = False


class Reference(NamedTuple):
    """A text that is not known is empty."""

    id: str
    kind: str
    """A key of kinds.toml."""
    title: str
    date: str
    """`2003`, `2003-02` or `2003-02-05`; of a range, its start."""
    authors: list[Name]
    editors: list[Name]
    translators: list[Name]
    host_title: str
    volume: str
    issue: str
    first_page: str
    last_page: str
    publisher: str
    """Of a thesis, its institution."""
    place: str
    edition: str
    series: str
    series_number: str
    degree: str
    doi: str
    isbn: str
    issn: str
    url: str
    full_text: str
    accessed: str
    language: str
    """A BCP 47 tag."""
    abstract: str
    keywords: list[str]
    rights: str

    @property
    def year(self) -> str:
        return self.date[:4]

    @property
    def zotero(self) -> str:
        return names_of(self.kind)["zotero"]


def reference_of(record: Record, cataloguing: Cataloguing) -> Reference:
    facts = Facts(record, cataloguing)
    host, thesis = facts.host or _NO_HOST, thesis_of(facts)
    imprint = next(iter(imprints(facts)), Imprint((), ""))
    series = next(iter(series_of(facts)), Series(""))
    numbers = {found.scheme: found.value for found in reversed(facts.elements["identifier"])}
    pages = _PAGE_RANGE.fullmatch(host.pages or "")
    start = facts.published and facts.published.start
    names = [*facts.elements["creator"], *facts.elements["contributor"]]
    editors = [name for name in names if name.role in ("editor", "compiler")]
    translators = [name for name in names if name.role == "translator"]
    day = facts.gathered
    terms = (
        one.value for one in facts.elements["subject"] if not (one.scheme and re.search(r"^\S*\d", one.value))
    )
    return Reference(
        id=record.id,
        kind=kind_of(facts),
        title=facts.description.title or "",
        date=start.iso if start and "X" not in start.year else "",
        authors=[_name(name) for name in facts.elements["creator"] if name not in (*editors, *translators)],
        editors=list(map(_name, editors)),
        translators=list(map(_name, translators)),
        host_title=host.title or "",
        volume=host.volume or "",
        issue=host.issue or "",
        first_page=pages[1] if pages else host.pages or "",
        last_page=pages[2] if pages else "",
        publisher=(thesis and thesis.institution) or imprint.name,
        place=" ; ".join(place.strip("[]") for place in imprint.places),
        edition=facts.note("edition"),
        series=series.title,
        series_number=series.number,
        degree=(thesis.degree or thesis.kind) if thesis else "",
        doi=numbers.get("DOI", ""),
        isbn=numbers.get("ISBN") or host.isbn or "",
        issn=numbers.get("ISSN") or host.issn or "",
        url=facts.address,
        full_text=next(iter(facts.files), ""),
        accessed=day and f"{day[:4]}-{day[4:6]}-{day[6:8]}",
        language=next(filter(None, map(language_tag, facts.languages)), ""),
        abstract=next((found.value for found in summaries(facts.description)), ""),
        keywords=list(dict.fromkeys(terms)),
        rights="; ".join(one.with_link() for one in terms_of_use(facts)),
    )


def _name(name: Statement) -> Name:
    if name.kind != "person" or name.heading:
        return Name(name.heading.display if name.heading else name.value)
    person = read_person(name)
    return Name(person.family, person.given, person.addition, True)
