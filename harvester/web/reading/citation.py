"""The tags from which Zotero and other reference managers take a record.

They read Highwire's `citation_*` tags and plain Dublin Core, but no dotted qualifiers.
"""

from collections.abc import Iterator

from mappings.model import FULL_TEXT, Description
from mappings.vocabulary.text import writable

_PLAIN = ("title", "creator", "contributor", "publisher", "subject", "description", "type", "rights")
_NUMBERS = ("DOI", "ISBN", "ISSN")


def citation_tags(description: Description) -> list[tuple[str, str]]:
    description = writable(description)
    tags = (*_dublin_core(description), *_highwire(description), *_host(description))
    return [(name, content) for name, content in dict.fromkeys(tags) if content]


def _dublin_core(description: Description) -> Iterator[tuple[str, str | None]]:
    for element in _PLAIN:
        yield from ((f"DC.{element}", found.value) for found in description.all(element))
    yield "DC.date", description.date
    yield from (("DC.language", code) for code in description.languages)
    yield "DC.identifier", description.url


def _highwire(description: Description) -> Iterator[tuple[str, str | None]]:
    yield "citation_title", description.title
    yield from (("citation_author", name) for name in description.creators)
    yield "citation_publication_date", description.date
    yield "citation_public_url", description.url
    is_thesis = any(found.value.startswith("Text.Thesis") for found in description.all("type"))
    for found in description.all("publisher")[:1]:
        yield "citation_dissertation_institution" if is_thesis else "citation_publisher", found.value
    for found in description.all("identifier"):
        if found.scheme in _NUMBERS:
            yield f"citation_{found.scheme.lower()}", found.value
        elif found.qualifier == FULL_TEXT and found.value.lower().endswith(".pdf"):
            yield "citation_pdf_url", found.value


def _host(description: Description) -> Iterator[tuple[str, str | None]]:
    if host := description.host:
        first, _, last = (host.pages or "").replace("–", "-").partition("-")
        yield "citation_inbook_title" if host.isbn else "citation_journal_title", host.title
        yield "citation_issn", host.issn
        yield "citation_volume", host.volume
        yield "citation_issue", host.issue
        yield "citation_firstpage", first
        yield "citation_lastpage", last
