"""One graph in four syntaxes. rdflib writes a batch of records at a time, so memory stays constant."""

import json
from collections.abc import Iterable, Iterator
from io import BytesIO
from itertools import islice
from typing import cast

from rdflib import Graph
from rdflib.plugins.serializers.nt import NTSerializer

from mappings.cataloguing import Cataloguing
from mappings.model import Record
from mappings.rdf.triples import PREFIXES, triples_of

_BATCH = 50


def record_ntriples(record: Record, cataloguing: Cataloguing) -> bytes:
    # The serialiser only walks its triples; a list spares the indexing that a Graph does.
    written = BytesIO()
    NTSerializer(cast(Graph, triples_of(record, cataloguing))).serialize(written)
    return written.getvalue()


def write_ntriples(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    return (record_ntriples(record, cataloguing) for record in records)


def write_turtle(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    yield "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items()).encode()
    for graph in _graphs(records, cataloguing):
        lines = graph.serialize(format="turtle", encoding="utf-8").rstrip().split(b"\n")
        yield b"".join(line + b"\n" for line in lines if not line.startswith(b"@prefix "))


def write_rdfxml(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    namespaces = "".join(f'\n   xmlns:{prefix}="{iri}"' for prefix, iri in PREFIXES.items())
    yield f'<?xml version="1.0" encoding="utf-8"?>\n<rdf:RDF{namespaces}>\n'.encode()
    for graph in _graphs(records, cataloguing):
        document = graph.serialize(format="xml", encoding="utf-8")
        yield document[document.index(b"  <rdf:Description") : document.rindex(b"</rdf:RDF>")]
    yield b"</rdf:RDF>\n"


def write_jsonld(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    yield f'{{"@context": {json.dumps(PREFIXES)},\n"@graph": ['.encode()
    separator = "\n"
    for graph in _graphs(records, cataloguing):
        document = json.loads(graph.serialize(format="json-ld", context=PREFIXES))
        del document["@context"]
        for node in sorted(document.get("@graph", [document]), key=_blank_nodes_last):
            yield (separator + json.dumps(node, ensure_ascii=False)).encode()
            separator = ",\n"
    yield b"\n]}\n"


def _blank_nodes_last(node: dict[str, str]) -> tuple[bool, str]:
    return node["@id"].startswith("_:"), node["@id"]


def _graphs(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[Graph]:
    """Never an empty one."""
    remaining = iter(records)
    while batch := list(islice(remaining, _BATCH)):
        # This store keeps the order of its triples.
        graph = Graph(store="SimpleMemory", bind_namespaces="none")
        for prefix, iri in PREFIXES.items():
            graph.bind(prefix, iri)
        for record in batch:
            for triple in triples_of(record, cataloguing):
                graph.add(triple)
        if len(graph):
            yield graph
