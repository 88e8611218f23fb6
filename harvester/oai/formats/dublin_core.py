"""Simple and qualified Dublin Core: oai_dc, qdc and their like."""

from collections.abc import Iterator

from lxml import etree

from harvester.extractors.tables import table
from harvester.extractors.xmltree import name_of, text_of
from harvester.oai.formats.elements import stated
from mappings.model import ELEMENTS, Statement

_XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"
_RDF_RESOURCE = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}resource"


def read(root: etree._Element) -> Iterator[Statement]:
    for element in root:
        name = name_of(element)
        if goal := goal_of(name):
            found = stated(goal, element, text_of(element) or element.get(_RDF_RESOURCE, ""))
            yield found._replace(scheme=found.scheme or element.get(_XSI_TYPE), tag=f"dc:{name}")


def goal_of(name: str) -> str | None:
    """For an element, a DCMI term, or an element with a qualifier after a full stop."""
    key = name.lower()
    if key.partition(".")[0] in ELEMENTS:
        return str(table("vocabularies")["dc"]["dialect"].get(key, key))
    return table("vocabularies")["dc"]["terms"].get(key) or table("oai")["extensions"].get(key) or None
