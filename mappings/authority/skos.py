"""An authority record in RDF: a SKOS concept that is also the FOAF agent of the catalogue's records."""

from collections.abc import Iterable, Iterator
from itertools import islice

from rdflib import Graph
from rdflib.namespace import DCTERMS, FOAF, OWL, RDF, SKOS
from rdflib.term import Literal, Node, URIRef

from mappings.authority.keys import site_url
from mappings.authority.record import GUIDES, PARALLEL, VARIANT, Authority
from mappings.cataloguing import Cataloguing
from mappings.normal.languages import language_tag
from mappings.rdf.iris import authority_iri
from mappings.vocabulary.text import as_uri, one_line

_BATCH = 200
_PREFIXES = {"dcterms": DCTERMS, "foaf": FOAF, "owl": OWL, "skos": SKOS}
_LINKS = {
    "earlier": DCTERMS.replaces,
    "later": DCTERMS.isReplacedBy,
    "related": SKOS.related,
    "parent": SKOS.broader,
    "subordinate": SKOS.narrower,
    "parallel": SKOS.exactMatch,
}

_Property = tuple[URIRef, Node]


def graph_of(authority: Authority, cataloguing: Cataloguing) -> Graph:
    return _graph([authority], cataloguing)


def write_turtle(authorities: Iterable[Authority], cataloguing: Cataloguing) -> Iterator[bytes]:
    """A batch at a time, so that memory stays constant. Turtle allows each to declare its prefixes."""
    remaining = iter(authorities)
    while batch := list(islice(remaining, _BATCH)):
        yield _graph(batch, cataloguing).serialize(format="turtle", encoding="utf-8")


def _graph(authorities: Iterable[Authority], cataloguing: Cataloguing) -> Graph:
    graph = Graph(store="SimpleMemory", bind_namespaces="none")
    for prefix, namespace in _PREFIXES.items():
        graph.bind(prefix, namespace)
    for authority in authorities:
        subject = URIRef(authority_iri(authority.id, cataloguing))
        for predicate, value in (*_labels(authority), *_facts(authority, cataloguing)):
            graph.add((subject, predicate, value))
    return graph


def _labels(authority: Authority) -> Iterator[_Property]:
    """SKOS allows one preferred label in a language, and no text as two kinds of label."""
    heading = authority.name
    preferred = {language_tag(heading.language): heading}
    for name in authority.names(PARALLEL):
        preferred.setdefault(language_tag(name.language), name)
    labels = {_text(name.display, name.language): SKOS.prefLabel for name in preferred.values()}
    for name in (heading, *authority.names(VARIANT, PARALLEL)):
        for form in (name.display, *name.other_forms):
            labels.setdefault(_text(form, name.language), SKOS.hiddenLabel if name.hidden else SKOS.altLabel)
    return ((predicate, label) for label, predicate in labels.items())


def _facts(authority: Authority, cataloguing: Cataloguing) -> Iterator[_Property]:
    yield RDF.type, SKOS.Concept
    yield DCTERMS.identifier, _text(authority.id)
    if authority.kind not in GUIDES:
        yield RDF.type, FOAF.Group if authority.name.meeting else FOAF.Organization
        yield FOAF.name, _text(authority.name.display)
    for site in authority.sites:
        if address := as_uri(site_url(site)):
            yield FOAF.homepage, URIRef(address)
    for link in authority.links:
        if link.id:
            yield _LINKS[link.relation], URIRef(authority_iri(link.id, cataloguing))
    for former in authority.former_ids:
        yield OWL.sameAs, URIRef(authority_iri(former, cataloguing))
    for note in authority.notes:
        yield SKOS.note, _text(note)


def _text(text: str, language: str = "") -> Literal:
    return Literal(one_line(text), lang=language_tag(language))
