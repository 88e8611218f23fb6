"""A record's graph as a tree of nodes. It is many times cheaper to make than rdflib's terms."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from mappings.tables import tables_in

table = tables_in("mappings.rdf")

TYPE = "rdf:type"


class Text(NamedTuple):
    """A literal."""

    text: str
    lang: str | None = None
    datatype: str | None = None


class Node:
    """`name` is an IRI; a blank node has one, beginning with `_:`, only if it is referred to twice."""

    __slots__ = ("name", "properties")

    def __init__(self, name: str = "") -> None:
        self.name = name
        self.properties: dict[str, list[Value]] = {}

    def add(self, predicate: str | None, value: "Value | None") -> "Node":
        """Nothing is added without both, nor twice."""
        if predicate and value:
            values = self.properties.setdefault(predicate, [])
            if value not in values[-_REPEATS_WITHIN:]:
                values.append(value)
        return self


# Looking further back for a repeat would be quadratic, and a repeated triple does no harm.
_REPEATS_WITHIN = 50

Value = str | Text | Node | list[Node]
"""A string is a prefixed name, such as `foaf:Person`. A list keeps its order."""
Triple = tuple[str, str, str | Text]
"""With whole IRIs, and blank nodes that begin with `_:`."""


class Graph(NamedTuple):
    label: str
    """What the names of its blank nodes begin with, so that those of two records differ."""
    roots: list[Node]

    def triples(self) -> Iterator[Triple]:
        blanks = (f"{self.label}b{number}" for number in count(1))
        waiting = [(root.name, root) for root in self.roots]
        seen = set(self.roots)

        def named(node: Node) -> str:
            name = node.name or next(blanks)
            if node not in seen:
                seen.add(node)
                waiting.append((name, node))
            return name

        for subject, node in waiting:
            for predicate, values in node.properties.items():
                for value in values:
                    if isinstance(value, list):
                        cells = [next(blanks) for _ in value]
                        yield subject, expanded(predicate), cells[0]
                        for cell, member, rest in zip(
                            cells, value, [*cells[1:], expanded("rdf:nil")], strict=True
                        ):
                            yield cell, expanded("rdf:first"), named(member)
                            yield cell, expanded("rdf:rest"), rest
                    elif isinstance(value, Node):
                        yield subject, expanded(predicate), named(value)
                    else:
                        yield (
                            subject,
                            expanded(predicate),
                            expanded(value) if isinstance(value, str) else value,
                        )


def expanded(name: str) -> str:
    prefix, _, local = name.partition(":")
    return f"{table('prefixes')[prefix]}{local}"


def prefixes_of(profile: str) -> dict[str, str]:
    return {prefix: table("prefixes")[prefix] for prefix in table(f"profiles/{profile}")["prefixes"]}
