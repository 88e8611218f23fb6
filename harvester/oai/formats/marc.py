"""MARCXML and MarcXchange, by the reader of a library's own records."""

from collections.abc import Iterator

from lxml import etree

from harvester.oai.formats.elements import ORIGIN
from mappings.marc.reading.crosswalk import describe_original
from mappings.marc.reading.syntaxes import from_xml
from mappings.model import Statement

# What PHP writes for a list that is printed as text. OJS does so with an article's keywords.
_PRINTED_LIST = "Array"


def read(root: etree._Element) -> Iterator[Statement]:
    try:
        described = describe_original(from_xml(root), "")
    except ValueError:
        return
    for found in described.statements:
        if found.value != _PRINTED_LIST:
            value = found.value.removesuffix("T00:00:00") if found.element == "date" else found.value
            kind = None if found.kind == "unknown" else found.kind
            yield found._replace(value=value, origin=ORIGIN, kind=kind, raw=None)
