"""Edition, series, thesis, audience and rights, as every format words them."""

from typing import NamedTuple

from mappings.cataloguing import CATALOGUING_LANGUAGES
from mappings.marc.corporate import is_school
from mappings.marc.facts import Facts
from mappings.marc.tables import table
from mappings.model import Statement
from mappings.normal.licences import creative_commons, licence_name
from mappings.vocabulary.text import is_link, link_of
from mappings.vocabulary.types import stated_types, type_label


class Series(NamedTuple):
    title: str
    number: str = ""
    issn: str = ""

    def worded(self) -> str:
        title = ", ".join(filter(None, (self.title, self.issn and f"ISSN {self.issn}")))
        return " ; ".join(filter(None, (title, self.number)))


class Thesis(NamedTuple):
    kind: str
    degree: str
    institution: str
    year: str

    def worded(self) -> str:
        """`Thesis (PhD) — Alder University, 2021`"""
        work = f"{self.kind} ({self.degree})" if self.degree else self.kind
        return ", ".join(filter(None, (" — ".join(filter(None, (work, self.institution))), self.year)))


class Terms(NamedTuple):
    """One statement of rights."""

    statement: Statement
    words: str
    """The address itself, for a licence whose name is not known."""
    link: str | None
    is_licence: bool

    def with_link(self) -> str:
        return f"{self.words}: {self.link}" if self.link and not self.is_bare else self.words

    @property
    def is_bare(self) -> bool:
        return is_link(self.statement) and self.words == self.statement.value


def series_of(facts: Facts) -> list[Series]:
    """A number or an ISSN belongs to the title before it, or else to the first."""
    found: list[Series] = []
    parts = [one for one in facts.elements["relation"] if one.qualifier in ("series", "seriesNumber")]
    for one in parts:
        key = "number" if one.qualifier == "seriesNumber" else "issn" if one.scheme == "ISSN" else "title"
        if not found or getattr(found[-1], key):
            found.append(Series(""))
        found[-1] = found[-1]._replace(**{key: one.value})
    return [series for series in found if series.title or series.issn]


def thesis_of(facts: Facts) -> Thesis | None:
    degree, institution = facts.note("degree"), facts.note("institution")
    terms = [term for term in stated_types(facts.description) if term.startswith("Text.Thesis")]
    if not (terms or degree):
        return None
    institution = institution or next(
        filter(is_school, (one.value for one in facts.elements["publisher"])), ""
    )
    # A stated degree says more than the type, which counts a candidate's thesis among the doctoral ones.
    narrower = (term for term in terms if not (degree and term == "Text.Thesis.Doctoral"))
    kind = type_label(max(narrower, key=len, default="Text.Thesis"), facts.agency.language) or ""
    return Thesis(kind, degree, institution, facts.published_in_words)


def audiences(facts: Facts) -> list[str]:
    known = table("audiences")["audience"]
    stated = (one.value for one in facts.elements["description"] if one.qualifier == "audience")
    return [known[value][facts.agency.language] if value in known else value for value in stated]


def audience_codes(facts: Facts, marc_format: str) -> tuple[str | None, str | None]:
    """Those of the audience and of the level of government, where they are stated."""
    audience = facts.note("audience")
    if not (audience or facts.government):
        return None, None
    codes, said = table("audiences"), audience.rstrip(".").casefold()
    rows = codes["audience"].items()
    fitting = (
        row for key, row in rows if said in (key, *(row[one].casefold() for one in CATALOGUING_LANGUAGES))
    )
    return (
        next((row[marc_format] for row in fitting), None),
        codes["government"].get(facts.government, {}).get(marc_format),
    )


def terms_of_use(facts: Facts) -> list[Terms]:
    """A licence comes once, however often its address and its bare name are stated."""
    found: dict[str, Terms] = {}
    for rights in facts.elements["rights"]:
        link = link_of(rights)
        name = licence_name(link) if link and is_link(rights) else None
        words = _licence_in_words(name, facts) if name else rights.value
        is_licence = rights.qualifier == "license" or bool(link and creative_commons(link))
        key = name or rights.value
        if name or key not in found:
            found[key] = Terms(rights, words, link, is_licence)
    named = {terms.words for key, terms in found.items() if terms.link and key != terms.words}
    return [terms for terms in found.values() if terms.link or terms.words not in named]


def _licence_in_words(name: str, facts: Facts) -> str:
    return f"{facts.words['creative_commons']} {name}" if name.startswith("CC") else name
