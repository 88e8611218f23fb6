"""The candidates for a title: cut free of the site's name, and sorted by what each of them names."""

from typing import Literal, NamedTuple

from mappings.model import Statement
from mappings.normal.titles import bare_title
from pipelines.choose.evidence import Evidence
from pipelines.choose.trimming import Trimmer
from pipelines.choose.trust import by_trust, is_bibliographic, is_of_item, rules
from pipelines.choose.wording import Site, is_address, key_of, split_title
from pipelines.rewriting import with_value

Subject = Literal["page", "site", "section", "nothing"]

_HEADING_TAGS = ("h1", "h2", "h3", "heading", "first page")


class Title(NamedTuple):
    statement: Statement
    key: str
    whole_key: str
    """Before it was cut."""
    names: Subject
    is_heading: bool
    is_catalogued: bool

    @property
    def is_first_rank(self) -> bool:
        return self.statement.tag == "h1"

    @property
    def is_labelled(self) -> bool:
        """Whether it is printed after a label such as `Title`. Its tag is then the label."""
        return self.statement.origin == "text" and self.statement.tag not in _HEADING_TAGS


class Titles:
    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        # Within a vocabulary, a subtitle or a series title stands behind the plain title.
        found = by_trust(
            sorted(map(_bare, evidence.candidates("title")), key=lambda one: bool(one.qualifier))
        )
        self.window = next((key_of(one.value) for one in found if _is_window(one)), "")
        headings = [one for one in found if _is_heading(one) and self._may_be_pages(one)]
        owners = _owners(evidence)
        self._owners = {key_of(one.value) for one in owners if _is_surely_owner(one)}
        names = [*evidence.site_names, *(one.value for one in owners)]
        self._trimmer = Trimmer(
            evidence, Site(evidence.url, names) if owners else evidence.site, headings, self.window
        )
        self.is_about_site = evidence.is_home and not self._is_one_work(found, headings)
        self.all = [self._candidate(one) for one in found]
        self.own = [one for one in self.all if one.names == "page"]

    def _may_be_pages(self, heading: Statement) -> bool:
        return _generic(heading.value) is None and not self._evidence.is_template(heading)

    def _is_one_work(self, found: list[Statement], headings: list[Statement]) -> bool:
        """A home page is about its site, unless it has an item's tags or a tag opens with its heading."""
        openings = {key_of(split_title(one.value)[0]) for one in found if not _is_heading(one)}
        firsts = {key_of(one.value) for one in headings if one.tag == "h1"}
        return any(map(is_of_item, found)) or not all(map(self._is_sites, firsts & openings))

    def _is_sites(self, key: str) -> bool:
        return key in self._owners or self._evidence.site.is_named(key)

    def _candidate(self, whole: Statement) -> Title:
        title = self._of_home_page(whole) if self.is_about_site else self._trimmer.trimmed(whole)
        if title is not whole and _generic(title.value) == "nothing":
            title = _without_empty_parts(whole)
        key = key_of(title.value)
        names = self._subject(title, whole, key)
        return Title(title, key, key_of(whole.value), names, _is_heading(whole), is_bibliographic(whole))

    def _of_home_page(self, title: Statement) -> Statement:
        """It keeps its site's name and motto, and loses only a word such as `Home`."""
        barred = self._trimmer.with_bar(title)
        bare = _without_empty_parts(barred)
        return title if bare == barred else bare

    def _subject(self, title: Statement, whole: Statement, key: str) -> Subject:
        if is_of_item(title):
            return "page"
        is_sites = self._is_sites(key) or self._evidence.is_template(whole)
        # A host's name is no title, but may be all that a window has.
        if is_sites and _is_window(title) and is_address(title.value):
            return "site"
        return _generic(title.value) or ("site" if is_sites else "page")


def _generic(text: str) -> Subject | None:
    key, generic = key_of(text), rules()["titles"]
    if not key or key in generic["empty"] or is_address(text):
        return "nothing"
    return "section" if key in generic["section"] else None


def _bare(title: Statement) -> Statement:
    """A window's title is left to the trimmer, since its slashes part it from the site's name."""
    if title.origin == "settings" or not (is_bibliographic(title) or _is_heading(title)):
        return title
    value, is_variant = bare_title(title.value)
    return with_value(title._replace(qualifier="alternative") if is_variant else title, value)


def _owners(evidence: Evidence) -> list[Statement]:
    """The publishers, and the journal or book that the resource is part of."""
    hosts = [one for one in evidence.candidates("relation") if one.qualifier == "isPartOf" and not one.scheme]
    return [*evidence.candidates("publisher"), *hosts]


def _is_surely_owner(found: Statement) -> bool:
    """Software also fills these tags of other vocabularies with the page's own title."""
    return is_of_item(found) if found.element == "relation" else found.origin in ("dc", "html")


def _without_empty_parts(title: Statement) -> Statement:
    empty = ("", *rules()["titles"]["empty"])
    parts = split_title(title.value)
    while len(parts) > 1 and key_of(parts[0]) in empty:
        parts = parts[2:]
    while len(parts) > 1 and key_of(parts[-1]) in empty:
        parts = parts[:-2]
    return with_value(title, "".join(parts))


def _is_window(title: Statement) -> bool:
    return title.tag == "title" and title.origin == "html"


def _is_heading(title: Statement) -> bool:
    return title.origin in ("text", "link")
