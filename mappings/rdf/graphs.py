"""A record's graph in the profile that is asked for."""

from mappings.cataloguing import Cataloguing
from mappings.marc.facts import Facts
from mappings.model import Record
from mappings.rdf.describing import Describer
from mappings.rdf.edm import EdmDescriber
from mappings.rdf.nodes import Graph
from mappings.rdf.schema_org import SchemaDescriber

_DESCRIBERS = {kind.profile: kind for kind in (Describer, SchemaDescriber, EdmDescriber)}


def graph_of(record: Record, cataloguing: Cataloguing, profile: str | None = None) -> Graph:
    """Without a profile, in that of the settings."""
    describer = _DESCRIBERS[profile or cataloguing.rules.rdf_profile]
    return describer(Facts(record, cataloguing), cataloguing).graph()
