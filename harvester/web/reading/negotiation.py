"""The forms in which a record's or a heading's address answers."""

from typing import NamedTuple

from fastapi import HTTPException, Request

from harvester.web.preferences import best_media_type


class Syntax(NamedTuple):
    media_type: str
    export: str
    """The name of the export format."""
    rdflib: str


SYNTAXES = (
    Syntax("text/turtle", "turtle", "turtle"),
    Syntax("application/rdf+xml", "rdfxml", "xml"),
    Syntax("application/ld+json", "jsonld", "json-ld"),
    Syntax("application/n-triples", "ntriples", "nt"),
)
VARIES = {"Vary": "Accept"}

_OFFERED = {"text/html": None, **{syntax.media_type: syntax for syntax in SYNTAXES}}
_OFFERED |= {"application/xhtml+xml": None, "application/json": _OFFERED["application/ld+json"]}


def wanted_syntax(request: Request) -> Syntax | None:
    """By `?as=`, which a link can carry, or else by the Accept header. None stands for the page."""
    for syntax in SYNTAXES:
        if syntax.export == request.query_params.get("as"):
            return syntax
    if media_type := best_media_type(request.headers.get("accept", ""), list(_OFFERED)):
        return _OFFERED[media_type]
    raise HTTPException(406, f"This address answers in {', '.join(_OFFERED)}.", VARIES)
