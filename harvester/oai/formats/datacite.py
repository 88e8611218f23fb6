"""DataCite, versions 3 and 4."""

from collections.abc import Iterator

from lxml import etree

from harvester.extractors.tables import table
from harvester.extractors.xmltree import XML_LANG, name_of, text_of
from harvester.oai.formats.elements import (
    below,
    by_paths,
    orcid_in,
    page_range,
    relation_named,
    stated,
    text_at,
)
from mappings.model import Kind, Statement
from mappings.normal.types import dcmi_type, normal_type

_KINDS: dict[str | None, Kind] = {"Personal": "person", "Organizational": "body"}


def read(root: etree._Element) -> Iterator[Statement]:
    yield from _titles(root)
    for name in (*below(root, "creators/creator"), *below(root, "contributors/contributor")):
        yield from _name(name)
    yield from _dates(root)
    for description in below(root, "descriptions/description"):
        for line_break in below(description, "br"):
            line_break.text = " "
        yield from _typed(description)
    for subject in below(root, "subjects/subject"):
        code = subject.get("classificationCode")
        yield stated("subject", subject, code)._replace(scheme=subject.get("subjectScheme"))
    yield from _types(root)
    for one in (*below(root, "identifier"), *below(root, "alternateIdentifiers/alternateIdentifier")):
        if (scheme := one.get(f"{name_of(one)}Type", "")).lower() != "oai":
            yield stated("identifier", one)._replace(scheme=scheme or None)
    for rights in below(root, "rightsList/rights"):
        yield stated("rights", rights, rights.get("rightsURI"))
    yield from _relations(root)
    yield from by_paths(root, table("oai")["datacite"])


def _typed(element: etree._Element, value: str | None = None) -> Iterator[Statement]:
    name = name_of(element)
    if goal := table("oai")["datacite_types"].get(f"{name} {element.get(f'{name}Type', '')}".strip()):
        yield stated(goal, element, value)


def _titles(root: etree._Element) -> Iterator[Statement]:
    titles = below(root, "titles/title")
    subtitles = [title for title in titles if title.get("titleType") == "Subtitle"]
    for title in titles:
        own = [one for one in subtitles if one.get(XML_LANG) in (None, title.get(XML_LANG))]
        is_main = not title.get("titleType")
        yield from _typed(title, ": ".join(map(text_of, (title, *own[:is_main]))))


def _name(name: etree._Element) -> Iterator[Statement]:
    whole = next(iter(below(name, f"{name_of(name)}Name")), name)
    family, given = text_at(name, "familyName"), text_at(name, "givenName")
    kind = _KINDS.get(whole.get("nameType")) or ("person" if family and given else None)
    value = f"{family}, {given}" if family and given and kind == "person" else text_of(whole)
    found = [stated("creator", name, value)] if name_of(name) == "creator" else _typed(name, value)
    return (one._replace(kind=kind, uri=orcid_in(name)) for one in found)


def _dates(root: etree._Element) -> Iterator[Statement]:
    """The year of publication is required, and overrules a date of issue that is only that of the deposit."""
    year = text_at(root, "publicationYear")
    dates = [found for date in below(root, "dates/date") for found in _typed(date)]
    issued = [date for date in dates if date.qualifier == "issued" and date.value.startswith(year)]
    yield from issued or (stated("date.issued", one) for one in below(root, "publicationYear"))
    yield from (date for date in dates if date.qualifier != "issued")


def _types(root: etree._Element) -> Iterator[Statement]:
    """The free text may narrow the general type."""
    for element in below(root, "resourceType"):
        if dcmi_type(normal_type(text_of(element)) or ""):
            yield stated("type", element)
        yield stated("type", element, element.get("resourceTypeGeneral", ""))


def _relations(root: etree._Element) -> Iterator[Statement]:
    for related in below(root, "relatedIdentifiers/relatedIdentifier"):
        scheme = related.get("relatedIdentifierType")
        if goal := relation_named(related.get("relationType", "")):
            yield stated(goal, related)._replace(scheme=scheme)
    for item in below(root, "relatedItems/relatedItem"):
        if not (goal := relation_named(item.get("relationType", ""))):
            continue
        yield stated(goal, item, text_at(item, "titles/title"))
        for one in below(item, "relatedItemIdentifier"):
            yield stated(goal, one)._replace(scheme=one.get("relatedItemIdentifierType"))
        if goal == "relation.isPartOf":
            yield from by_paths(item, {"volume": "relation.volume", "issue": "relation.issue"})
            yield stated(
                "relation.pages", item, page_range(text_at(item, "firstPage"), text_at(item, "lastPage"))
            )
