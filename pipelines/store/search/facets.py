"""The values by which a record is counted, narrowed down to and browsed."""

from collections.abc import Iterator

from mappings.model import NAME_ELEMENTS, Description, Record, Statement
from pipelines.store.search.udc import udc_classes

DIRECTORY_FACETS = ("topic", "udc", "institution", "source", "language", "type", "format", "year")
# These have too many values for the directory, and are listed from A to Z.
HEADING_FACETS = ("author", "subject")
FACETS = (*DIRECTORY_FACETS, *HEADING_FACETS)

_CLASSIFICATIONS = ("UDC", "DDC", "LCC", "BBK", "TBK", "GRNTI")
_LONGEST = 300


def facets_of(record: Record) -> list[tuple[str, str]]:
    description = record.description
    year = (description.date or "").lstrip("[")[:4]
    pairs = [
        ("topic", record.topic),
        ("source", record.source_name),
        ("year", year if year.isdigit() else None),
        *(("language", code) for code in description.languages),
        *_of_statements(description),
    ]
    return list(
        dict.fromkeys((facet, value.replace("\n", " ")[:_LONGEST]) for facet, value in pairs if value)
    )


def _of_statements(description: Description) -> Iterator[tuple[str, str]]:
    for found in description.statements:
        if found.element in NAME_ELEMENTS:
            yield from _of_name(found)
        elif found.element == "subject" and found.scheme == "UDC":
            yield from (("udc", number) for number in udc_classes(found.value))
        elif found.element == "subject" and found.scheme not in _CLASSIFICATIONS:
            yield "subject", found.value[:1].upper() + found.value[1:]
        elif found.element == "type" or (found.element, found.scheme) == ("format", "IMT"):
            yield found.element, found.value


def _of_name(name: Statement) -> Iterator[tuple[str, str]]:
    shown = name.heading.display if name.heading else name.value
    if name.element == "creator":
        yield "author", shown
    if name.heading or name.kind == "body" or (name.element == "publisher" and name.kind != "person"):
        yield "institution", shown
