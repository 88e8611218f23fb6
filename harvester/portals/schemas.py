"""The XML forms in which a record is offered."""

from collections.abc import Callable
from typing import NamedTuple

from harvester.portals.exchange import Element
from mappings.exports.marc import unimarc_of
from mappings.exports.oai_dc import OAI_DC, oai_dc_element
from mappings.marc.marc21 import marc21_record
from mappings.marc.views import MARCXCHANGE, MARCXML, marcxchange_element, marcxml_element
from mappings.model import Record
from pipelines.exporting import served, served_unimarc
from pipelines.store.connection import Store

_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"


class Schema(NamedTuple):
    title: str
    namespace: str
    location: str
    write: Callable[[Store, Record], Element]


def _dublin_core(store: Store, record: Record) -> Element:
    return oai_dc_element(record, store.cataloguing)


def _unimarc(store: Store, record: Record) -> Element:
    return marcxchange_element(unimarc_of(served_unimarc(store, record), store.cataloguing))


def _marc21(store: Store, record: Record) -> Element:
    return marcxml_element(marc21_record(served(store, record), store.cataloguing))


def _edm(store: Store, record: Record) -> Element:
    from mappings.rdf.syntaxes import edm_element

    return edm_element(record, store.cataloguing)


DUBLIN_CORE = Schema("Dublin Core", OAI_DC, "http://www.openarchives.org/OAI/2.0/oai_dc.xsd", _dublin_core)
UNIMARC = Schema(
    "UNIMARC in MarcXchange",
    MARCXCHANGE,
    "http://www.loc.gov/standards/iso25577/marcxchange-1-1.xsd",
    _unimarc,
)
MARC21 = Schema(
    "MARC 21 in MARCXML", MARCXML, "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd", _marc21
)
EDM = Schema("Europeana Data Model", _RDF, "http://www.europeana.eu/schemas/edm/EDM.xsd", _edm)
