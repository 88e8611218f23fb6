"""The stages that turn a record's statements into the UNIMARC and RDF stored beside them."""

from typing import NamedTuple

from mappings.cataloguing import Cataloguing
from mappings.fingerprint import fingerprint
from mappings.marc.unimarc import unimarc_bytes
from mappings.model import Record
from mappings.rdf.graphs import graph_of
from mappings.rdf.turtle import turtle


class Derived(NamedTuple):
    unimarc: bytes
    rdf: str
    """Turtle, without its prefixes."""
    warnings: tuple[str, ...]
    stamp: int
    """The forms are served only while the settings and the crosswalks have this fingerprint."""


def derive(record: Record, cataloguing: Cataloguing) -> Derived:
    unimarc, warnings = unimarc_bytes(record, cataloguing)
    return Derived(unimarc, turtle(graph_of(record, cataloguing)), tuple(warnings), fingerprint(cataloguing))
