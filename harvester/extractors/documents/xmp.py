"""XMP, the RDF/XML packet that a PDF carries."""

from collections.abc import Iterator

from harvester.extractors.documents.properties import statements_of
from harvester.extractors.xmltree import parse_xml, text_of
from mappings.model import Statement

# By the start of the namespace, since each version of PRISM has its own.
_PREFIXES = {"{http://purl.org/dc/elements/": "dc", "{http://prismstandard.org/namespaces/": "prism"}
_MOST_BYTES = 2**20


def read_xmp(packet: bytes) -> list[Statement]:
    return list(statements_of("xmp", _properties(packet)))


def _properties(packet: bytes) -> Iterator[tuple[str, str]]:
    """A property is an attribute, an element, or an element with a list of values."""
    for description in parse_xml(packet[:_MOST_BYTES]).iter("{*}Description"):
        # Descriptions further down are of the pictures placed in the document.
        if next(description.iterancestors("{*}Description"), None) is None:
            yield from ((_name(key), value) for key, value in description.items())
            for element in description:
                values = element.findall("*/{*}li") or [element]
                yield from ((_name(str(element.tag)), text_of(value)) for value in values)


def _name(tag: str) -> str:
    prefix = next((prefix for start, prefix in _PREFIXES.items() if tag.startswith(start)), "")
    return f"{prefix}:{tag.rpartition('}')[2]}"
