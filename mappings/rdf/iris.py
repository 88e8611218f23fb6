"""The IRIs of what the catalogue itself holds."""

from functools import lru_cache
from urllib.parse import quote

from mappings.cataloguing import Cataloguing
from mappings.vocabulary.text import as_uri


@lru_cache(maxsize=1024)
def authority_iri(heading_id: str, cataloguing: Cataloguing) -> str:
    """The one IRI of the body that an authority record names."""
    return _own_iri("authorities", heading_id, cataloguing)


def record_iri(record_id: str, cataloguing: Cataloguing) -> str:
    return _own_iri("records", record_id, cataloguing)


def _own_iri(kind: str, identifier: str, cataloguing: Cataloguing) -> str:
    name = quote(identifier, safe="")
    if base := as_uri(cataloguing.rules.base_url.rstrip("/")):
        return f"{base}/{kind}/{name}"
    # Two libraries number their headings alike, so the agency is part of the name.
    return f"urn:dc-harvester:{quote(cataloguing.agency.code, safe='')}:{kind}:{name}"
