"""MODS, version 3."""

from collections.abc import Iterator

from lxml import etree

from harvester.extractors.tables import table
from harvester.extractors.xmltree import name_of, text_of
from harvester.oai.formats.elements import (
    below,
    by_paths,
    orcid_in,
    page_range,
    relation_named,
    stated,
    text_at,
)
from mappings.marc.reading.names import role_of
from mappings.model import FULL_TEXT, Kind, Statement

_HREF = "{http://www.w3.org/1999/xlink}href"
_KINDS: dict[str | None, Kind] = {"personal": "person", "corporate": "body", "conference": "meeting"}
_NOT_SUBJECTS = ("geographicCode", "cartographics")


def read(root: etree._Element) -> Iterator[Statement]:
    for title in below(root, "titleInfo"):
        yield stated("title.alternative" if title.get("type") else "title", title, _title(title))
    for name in below(root, "name"):
        yield from _name(name)
    for subject in below(root, "subject"):
        yield from _subjects(subject)
    for number in below(root, "classification"):
        yield stated("subject", number)._replace(scheme=number.get("authority"))
    yield from _identifiers(root, "identifier")
    for url in below(root, "location/url"):
        if url.get("access") != "preview":
            yield stated(
                f"identifier.{FULL_TEXT}" if url.get("access") == "raw object" else "identifier", url
            )
    for condition in below(root, "accessCondition"):
        goal = "rights.accessRights" if "restriction" in condition.get("type", "").lower() else "rights"
        yield stated(goal, condition, condition.get(_HREF))
    for item in below(root, "relatedItem"):
        yield from _related(item)
    yield from _part(root)
    yield from by_paths(root, table("oai")["mods"])


def _title(info: etree._Element) -> str:
    article = text_at(info, "nonSort")
    start = f"{article}{'' if article.endswith(chr(39)) else ' '}{text_at(info, 'title')}".strip()
    parts = (": ".join(filter(None, (start, text_at(info, "subTitle")))), text_at(info, "partNumber"))
    return ". ".join(filter(None, (*parts, text_at(info, "partName")))) or text_of(info)


def _name(name: etree._Element) -> Iterator[Statement]:
    parts: dict[str | None, list[str]] = {}
    for part in below(name, "namePart"):
        parts.setdefault(part.get("type"), []).append(text_of(part))
    inverted = ", ".join(" ".join(parts[key]) for key in ("family", "given") if key in parts)
    value = inverted if "family" in parts else ". ".join(parts.get(None, ())) or inverted
    roles = [role_of(text_of(term)) for term in below(name, "role/roleTerm")] or ["creator"]
    role = "creator" if "creator" in roles else min(roles, key=lambda one: one == "contributor")
    goal = role if role in ("creator", "contributor", "publisher") else f"contributor/{role}"
    yield stated(goal, name, value or text_at(name, "displayForm"))._replace(
        kind=_KINDS.get(name.get("type")) or ("person" if "family" in parts else None),
        uri=orcid_in(name),
        dates=next(iter(parts.get("date", ())), None),
    )


def _subjects(subject: etree._Element) -> Iterator[Statement]:
    """The parts of a controlled heading are its subdivisions; those of any other are keywords."""
    terms = [
        ", ".join(map(text_of, below(part, "namePart"))) or text_of(part)
        for part in subject
        if name_of(part) not in _NOT_SUBJECTS
    ]
    if scheme := subject.get("authority"):
        yield stated("subject", subject, " -- ".join(terms))._replace(scheme=scheme)
    else:
        yield from (stated("subject", subject, term) for term in terms)


def _identifiers(root: etree._Element, goal: str) -> Iterator[Statement]:
    for one in below(root, "identifier"):
        if one.get("invalid") != "yes" and one.get("type") != "local":
            yield stated(goal, one)._replace(scheme=one.get("type"))


def _related(item: etree._Element) -> Iterator[Statement]:
    kind = item.get("type", "")
    if not (goal := "relation.series" if kind == "series" else relation_named(kind)):
        return
    yield from (stated(goal, item, _title(title)) for title in below(item, "titleInfo")[:1])
    yield from _identifiers(item, goal)
    if kind == "host":
        yield from _part(item)
        yield from by_paths(item, {"part/date": "date.issued", "originInfo/dateIssued": "date"})


def _part(root: etree._Element) -> Iterator[Statement]:
    for part in below(root, "part"):
        for qualifier in ("volume", "issue"):
            yield stated(f"relation.{qualifier}", part, text_at(part, f"detail[@type='{qualifier}']/number"))
        pages = page_range(text_at(part, "extent/start"), text_at(part, "extent/end"))
        yield stated("relation.pages", part, pages or text_at(part, "extent/list"))
