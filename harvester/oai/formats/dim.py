"""DSpace's own format, which has every field of an item as it was entered."""

from collections.abc import Iterator

from lxml import etree

from harvester.extractors.tables import table
from harvester.oai.formats.dublin_core import goal_of
from harvester.oai.formats.elements import below, page_range, stated
from mappings.model import ELEMENTS, Statement
from mappings.normal.identifiers import find_orcid
from mappings.normal.qualifiers import known_qualifiers, read_qualifier

# With a qualifier of its own, such a field is a repository's housekeeping: provenance, status, sponsorship.
_CLOSED_ELEMENTS = ("description", "date", "relation", "coverage")


def read(root: etree._Element) -> Iterator[Statement]:
    pages: dict[str, Statement] = {}
    for field in below(root, "field"):
        schema, element, qualifier = (
            field.get(key, "").lower() for key in ("mdschema", "element", "qualifier")
        )
        name = ".".join(filter(None, (schema, element, qualifier)))
        if goal := table("oai")["dim"].get(name, _usual_goal(schema, element, qualifier)):
            found = stated(goal, field)._replace(tag=name, uri=find_orcid(field.get("authority", "")))
            if found.qualifier in ("firstPage", "lastPage"):
                pages[found.qualifier] = found
            elif found.qualifier == "series":
                yield from _series(found)
            else:
                yield found
    if first := pages.get("firstPage"):
        yield first._replace(
            qualifier="pages", value=page_range(first.value, pages.get("lastPage", first).value)
        )


def _usual_goal(schema: str, element: str, qualifier: str) -> str | None:
    if schema not in ("dc", "dcterms"):
        return None
    if element not in ELEMENTS:
        return None if qualifier else goal_of(element)
    known = read_qualifier(element, qualifier)
    if known.contact:
        return None
    if known.qualifier in (None, *known_qualifiers(element)):
        scheme = f":{known.scheme}" if known.scheme else ""
        return f"{element}.{known.qualifier or ''}{scheme}/{known.role or ''}"
    return None if element in _CLOSED_ELEMENTS else "title.alternative" if element == "title" else element


def _series(found: Statement) -> Iterator[Statement]:
    """The submission form joins a series and its number with a semicolon."""
    title, _, number = found.value.partition(";")
    yield found._replace(value=title)
    yield found._replace(qualifier="seriesNumber", value=number if title.strip() else "")
