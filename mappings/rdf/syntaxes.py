"""RDF/XML and JSON-LD. rdflib writes a batch of records at a time, so memory stays constant."""

import json
from collections.abc import Iterable, Iterator
from itertools import islice

from lxml import etree
from rdflib import BNode, Graph, Literal, URIRef

from mappings.cataloguing import Cataloguing
from mappings.model import Record
from mappings.rdf.graphs import graph_of
from mappings.rdf.nodes import TYPE, Node, Text, expanded, prefixes_of

_BATCH = 50
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


def write_rdfxml(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    profile = cataloguing.rules.rdf_profile
    namespaces = "".join(f'\n   xmlns:{prefix}="{iri}"' for prefix, iri in prefixes_of(profile).items())
    yield f'<?xml version="1.0" encoding="utf-8"?>\n<rdf:RDF{namespaces}>\n'.encode()
    if profile == "edm":
        for record in records:
            document = etree.tostring(edm_element(record, cataloguing), encoding="utf-8", pretty_print=True)
            yield document[document.index(b"\n") + 1 : document.rindex(b"</rdf:RDF>")]
    else:
        for graph in _graphs(records, cataloguing):
            document = graph.serialize(format="xml", encoding="utf-8")
            yield document[document.index(b"  <rdf:Description") : document.rindex(b"</rdf:RDF>")]
    yield b"</rdf:RDF>\n"


def edm_element(record: Record, cataloguing: Cataloguing) -> etree._Element:
    """Europeana reads EDM by an XML schema: an element for each class, and its properties in order."""
    root = etree.Element(_tag("rdf:RDF"), nsmap=prefixes_of("edm"))
    for node in graph_of(record, cataloguing, "edm").roots:
        kind = node.properties.pop(TYPE, ["rdf:Description"])[0]
        element = etree.SubElement(root, _tag(str(kind)), {_tag("rdf:about"): node.name})
        for predicate, values in node.properties.items():
            for value in values:
                child = etree.SubElement(element, _tag(predicate))
                if isinstance(value, Node):
                    child.set(_tag("rdf:resource"), value.name)
                elif isinstance(value, Text):
                    child.text = value.text
                    child.attrib.update({_XML_LANG: value.lang} if value.lang else {})
                    child.attrib.update(
                        {_tag("rdf:datatype"): expanded(value.datatype)} if value.datatype else {}
                    )
    return root


def write_jsonld(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    prefixes = prefixes_of(cataloguing.rules.rdf_profile)
    yield f'{{"@context": {json.dumps(prefixes)},\n"@graph": ['.encode()
    separator = "\n"
    for graph in _graphs(records, cataloguing):
        document = json.loads(graph.serialize(format="json-ld", context=prefixes))
        del document["@context"]
        for node in sorted(document.get("@graph", [document]), key=_blank_nodes_last):
            yield (separator + json.dumps(node, ensure_ascii=False)).encode()
            separator = ",\n"
    yield b"\n]}\n"


def _tag(name: str) -> str:
    prefix, _, local = name.partition(":")
    return f"{{{expanded(prefix)}}}{local}"


def _blank_nodes_last(node: dict[str, str]) -> tuple[bool, str]:
    return node["@id"].startswith("_:"), node["@id"]


def _graphs(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[Graph]:
    remaining = iter(records)
    while batch := list(islice(remaining, _BATCH)):
        # This store keeps the order of its triples.
        graph = Graph(store="SimpleMemory", bind_namespaces="none")
        for prefix, iri in prefixes_of(cataloguing.rules.rdf_profile).items():
            graph.bind(prefix, iri)
        for record in batch:
            for subject, predicate, value in graph_of(record, cataloguing).triples():
                graph.add((_term(subject), URIRef(predicate), _term(value)))
        yield graph


def _term(value: str | Text) -> URIRef | BNode | Literal:
    if isinstance(value, Text):
        datatype = value.datatype and expanded(value.datatype)
        return Literal(value.text, value.lang, datatype, normalize=False)
    return BNode(value[2:]) if value.startswith("_:") else URIRef(value)
