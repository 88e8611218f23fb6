"""The metadata formats that are read. A record's own XML tells its format, whatever its prefix."""

from collections.abc import Iterable, Iterator

from lxml import etree

from harvester.extractors.xmltree import name_of
from harvester.oai.formats import datacite, dim, dublin_core, marc, mods
from mappings.model import Statement
from mappings.normal.text import clean_text

_READERS = {"resource": datacite.read, "dim": dim.read, "record": marc.read, "mods": mods.read}
# What some repositories put around the record itself.
_WRAPPERS = ("metadata", "oai_datacite", "payload", "collection", "modsCollection")


def statements_in(record: etree._Element) -> list[Statement]:
    """Nothing for an OAI-PMH record in a format that is not read."""
    root = next(_roots(record.iterfind("{*}metadata")), None)
    if root is None:
        return []
    found = _READERS.get(name_of(root), dublin_core.read)(root)
    return [one._replace(value=value) for one in found if (value := clean_text(one.value))]


def _roots(elements: Iterable[etree._Element]) -> Iterator[etree._Element]:
    for element in elements:
        if name_of(element) in _WRAPPERS:
            yield from _roots(element)
        elif len(element):
            yield element
