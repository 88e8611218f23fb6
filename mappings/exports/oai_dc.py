"""Simple Dublin Core as OAI-PMH has it: the fifteen elements, with no qualifiers."""

from collections.abc import Iterable, Iterator

from lxml import etree

from mappings.cataloguing import Cataloguing
from mappings.exports.collection import xml_collection
from mappings.marc.details import audiences, series_of, thesis_of
from mappings.marc.facts import Facts
from mappings.marc.hosts import host_part
from mappings.marc.links import PART_QUALIFIERS
from mappings.marc.notes import WORDED_NOTES
from mappings.marc.views import XSI
from mappings.model import ELEMENTS, Record, Statement
from mappings.normal.types import dcmi_type
from mappings.vocabulary.text import language_tag, link_of

OAI_DC = "http://www.openarchives.org/OAI/2.0/oai_dc/"
DC = "http://purl.org/dc/elements/1.1/"
_SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


def oai_dc_element(record: Record, cataloguing: Cataloguing) -> etree._Element:
    root = etree.Element(f"{{{OAI_DC}}}dc", nsmap={"oai_dc": OAI_DC, "dc": DC, "xsi": XSI})
    root.set(f"{{{XSI}}}schemaLocation", f"{OAI_DC} {_SCHEMA}")
    values = dict.fromkeys(_simple_values(Facts(record, cataloguing)))
    for element, text, language in sorted(values, key=lambda value: ELEMENTS.index(value[0])):
        etree.SubElement(root, f"{{{DC}}}{element}", {_XML_LANG: language} if language else {}).text = text
    return root


def write_oai_dc(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    return xml_collection(
        _deleted(record, cataloguing) if record.is_deleted else oai_dc_element(record, cataloguing)
        for record in records
    )


def _deleted(record: Record, cataloguing: Cataloguing) -> etree._Element:
    return etree.Element("deleted", id=record.id, url=Facts(record, cataloguing).address)


def _simple_values(facts: Facts) -> Iterator[tuple[str, str, str | None]]:
    """Without qualifiers a reader takes the first title, date and identifier for the main ones."""
    if title := facts.main_title:
        yield "title", title.value, language_tag(title)
    if facts.description.date:
        yield "date", facts.description.date, None
    if facts.address:
        yield "identifier", facts.address, None
    if facts.host and (citation := "; ".join(filter(None, (facts.host.title, host_part(facts))))):
        yield "source", citation, None
    for statement in facts.description.statements:
        if statement.element == "type" and (above := dcmi_type(statement.value)):
            yield "type", above, None
        if statement.element != "date" and statement.qualifier not in (*PART_QUALIFIERS, *WORDED_NOTES):
            yield statement.element, _self_explaining(statement), language_tag(statement)
    yield from (("relation", series.worded(), None) for series in series_of(facts))
    if thesis := thesis_of(facts):
        yield "description", thesis.worded(), None
    yield from (("description", f"{facts.words['audience']}: {one}", None) for one in audiences(facts))


def _self_explaining(statement: Statement) -> str:
    """A number keeps its scheme within its value."""
    if statement.scheme in ("DOI", "Handle"):
        return link_of(statement) or statement.value
    if statement.scheme in ("ISBN", "ISSN"):
        return f"{statement.scheme} {statement.value}"
    name = statement.heading.display if statement.heading else statement.value
    return " : ".join(filter(None, (statement.place, ", ".join(filter(None, (name, statement.dates))))))
