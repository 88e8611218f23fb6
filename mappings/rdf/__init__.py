"""Records as RDF, in DCMI Terms and FOAF. rdflib is loaded only when there is a graph to build."""

from mappings.cataloguing import Cataloguing
from mappings.model import Record


def ntriples(record: Record, cataloguing: Cataloguing) -> str:
    from mappings.rdf.syntaxes import record_ntriples

    return record_ntriples(record, cataloguing).decode()
