"""The stage that finds the host, its numbering and the DOI in citations and sources."""

import re
from collections.abc import Iterator

from mappings.model import HOST_QUALIFIERS, Description, Statement
from mappings.normal.citations import Citation, after_title, normal_pages, read_citation, read_source
from mappings.normal.identifiers import has_right_check_digit, normal_identifier
from mappings.normal.patterns import pattern
from pipelines.rewriting import is_typed, rewritten, with_value

CITATION = "citation"
"""The tag of what was read out of a citation."""
SOURCE = "source"
"""The tag of what was read out of a line that names only the host."""

_MOST_READ = 12
_LONGEST_NOTE = 700
_BARE_ISSN = re.compile(r"\d{7}[\dX]")
_COUNTRY_AND_TOWN = re.compile(r"[\w -]+, [\w-]+(?: [\w-]+)?")
_VOLUME_AND_PAGES = re.compile(r"Vol\. \d.{0,20} pp\. \d")
_DIGIT = re.compile(r"\d")


def normalise_hosts(description: Description) -> Description:
    """The citation stays, and what it tells is added: the choosing stage weighs that against the tags."""
    description = rewritten(description, ("relation", "identifier"), _tidied)
    worded = [found for found in description.statements if _may_cite(found)][:_MOST_READ]
    if not worded:
        return description
    titles = [title.value for title in description.all("title")[:_MOST_READ]]
    told = [part for found in worded for part in _told_by(found, titles)]
    return description.with_statements((*description.statements, *told)) if told else description


def _tidied(found: Statement) -> Iterator[Statement]:
    if is_typed(found) or found.scheme:
        yield found
    elif found.qualifier == "pages":
        yield with_value(found, normal_pages(found.value))
    elif found.qualifier in HOST_QUALIFIERS:
        yield with_value(
            found, pattern(r"^(?:<citations.volume>|<citations.issue>) ?(?=\d)").sub("", found.value)
        )
    elif (
        _BARE_ISSN.fullmatch(found.value)
        and found.origin == "oai"
        and has_right_check_digit(found.value, "ISSN")
    ):
        # One local number in eleven passes the check, so choosing takes it only for an article.
        yield found
        yield Statement(
            "relation", f"{found.value[:4]}-{found.value[4:]}", "oai", "isPartOf", "ISSN", tag="bare"
        )
    else:
        yield found


def _may_cite(found: Statement) -> bool:
    if found.element not in ("identifier", "source", "relation", "description") or found.scheme:
        return False
    if is_typed(found) or found.origin == "settings" or found.tag in (CITATION, SOURCE):
        return False
    if found.element == "description":
        is_marked = "//" in found.value and found.origin in ("dc", "oai")
        return len(found.value) < _LONGEST_NOTE and (
            is_marked or _VOLUME_AND_PAGES.search(found.value) is not None
        )
    if found.element == "identifier":
        return found.qualifier == "bibliographicCitation"
    return found.qualifier in (None, "isPartOf") and _DIGIT.search(found.value) is not None


def _told_by(found: Statement, titles: list[str]) -> Iterator[Statement]:
    cites_title = after_title(found.value, titles) is not None
    if found.element == "identifier" or cites_title:
        citation, tag = read_citation(found.value, titles), CITATION
        if citation == Citation() and found.element == "identifier" and not cites_title:
            citation, tag = _source(found), SOURCE
    else:
        citation, tag = _source(found), SOURCE
    parts = zip(("isPartOf", *HOST_QUALIFIERS), citation, strict=False)
    yield from (Statement("relation", value, found.origin, part, tag=tag) for part, value in parts if value)
    for scheme, value in (("ISSN", citation.issn), ("ISBN", citation.isbn)):
        if value:
            number = normal_identifier(value, scheme).value
            yield Statement("relation", number, found.origin, "isPartOf", scheme, tag=tag)
    if citation.doi and tag == CITATION and found.element != "relation":
        yield Statement("identifier", citation.doi, found.origin, scheme="DOI", tag=tag)


def _source(found: Statement) -> Citation:
    """A relation or a source may cite another work, or name a series: then it tells nothing of a host."""
    if found.element == "description" or pattern(r"\(\d{4}\)\.? \w|\d <citations.extent>|;\d").search(
        found.value
    ):
        return Citation()
    source = read_source(found.value)
    if found.qualifier == "bibliographicCitation" and not _DIGIT.search(found.value):
        return (
            source if found.origin == "oai" and not _COUNTRY_AND_TOWN.fullmatch(found.value) else Citation()
        )
    if not source.host:
        return Citation()
    is_telling = source.pages or (source.volume and source.issue) or source.issn
    return source if is_telling or (source.is_numbered and found.element == "source") else Citation()
