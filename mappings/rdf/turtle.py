"""Turtle and N-Triples. rdflib would take longer over them than all else that a record needs."""

from collections.abc import Iterable, Iterator

from mappings.cataloguing import Cataloguing
from mappings.model import Record
from mappings.rdf.nodes import TYPE, Graph, Node, Text, Value, expanded, prefixes_of


def write_turtle(records: Iterable[Record | bytes], cataloguing: Cataloguing) -> Iterator[bytes]:
    prefixes = prefixes_of(cataloguing.rules.rdf_profile)
    yield "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in prefixes.items()).encode()
    for record in records:
        yield record if isinstance(record, bytes) else turtle(_graph(record, cataloguing)).encode()


def write_ntriples(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    for record in records:
        triples = _graph(record, cataloguing).triples()
        yield "".join(f"{_whole(one)} <{has}> {_whole(other)} .\n" for one, has, other in triples).encode()


def turtle(graph: Graph) -> str:
    """Without the prefixes."""
    waiting = dict.fromkeys(graph.roots)
    blocks, written = ["\n"], 0
    while written < len(waiting):
        for node in list(waiting)[written:]:
            written += 1
            if node.properties:
                blocks += (_whole(node.name), " ", " ;\n    ".join(_properties(node, waiting)), " .\n")
    return "".join(blocks)


def _graph(record: Record, cataloguing: Cataloguing) -> Graph:
    # An export of stored forms never loads the crosswalk.
    from mappings.rdf.graphs import graph_of

    return graph_of(record, cataloguing)


def _properties(node: Node, waiting: dict[Node, None]) -> list[str]:
    return [
        f"{'a' if predicate == TYPE else predicate} {', '.join([_value(value, waiting) for value in values])}"
        for predicate, values in node.properties.items()
    ]


def _value(value: Value, waiting: dict[Node, None]) -> str:
    if isinstance(value, Text):
        return _quoted(value, value.datatype)
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        return f"( {' '.join(_value(member, waiting) for member in value)} )"
    if not value.name:
        return f"[ {' ; '.join(_properties(value, waiting))} ]"
    waiting[value] = None
    return _whole(value.name)


def _whole(value: str | Text) -> str:
    if isinstance(value, Text):
        return _quoted(value, value.datatype and f"<{expanded(value.datatype)}>")
    return value if value.startswith("_:") else f"<{value}>"


def _quoted(value: Text, datatype: str | None) -> str:
    """Every text has been put on one line before it comes here."""
    text = value.text.replace("\\", "\\\\").replace('"', '\\"')
    return f'"{text}"@{value.lang}' if value.lang else f'"{text}"^^{datatype}' if datatype else f'"{text}"'
