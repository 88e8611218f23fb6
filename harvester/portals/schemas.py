"""The XML forms in which a record is offered."""

from collections.abc import Callable
from typing import NamedTuple

from harvester.portals.exchange import Element
from mappings.cataloguing import Cataloguing
from mappings.exports.oai_dc import OAI_DC, oai_dc_element
from mappings.marc.marc21 import marc21_record
from mappings.marc.unimarc import unimarc_record
from mappings.marc.views import MARCXCHANGE, MARCXML, marcxchange_element, marcxml_element
from mappings.model import Record


class Schema(NamedTuple):
    title: str
    namespace: str
    location: str
    write: Callable[[Record, Cataloguing], Element]


DUBLIN_CORE = Schema("Dublin Core", OAI_DC, "http://www.openarchives.org/OAI/2.0/oai_dc.xsd", oai_dc_element)
UNIMARC = Schema(
    "UNIMARC in MarcXchange",
    MARCXCHANGE,
    "http://www.loc.gov/standards/iso25577/marcxchange-1-1.xsd",
    lambda record, cataloguing: marcxchange_element(unimarc_record(record, cataloguing, "utf-8")),
)
MARC21 = Schema(
    "MARC 21 in MARCXML",
    MARCXML,
    "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd",
    lambda record, cataloguing: marcxml_element(marc21_record(record, cataloguing)),
)
