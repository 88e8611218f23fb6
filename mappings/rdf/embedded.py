"""A record in schema.org as the JSON-LD that search engines read in a page."""

from typing import Any

from mappings.cataloguing import Cataloguing
from mappings.model import Record
from mappings.rdf.graphs import graph_of
from mappings.rdf.nodes import TYPE, Node, Text, Value


def schema_org(record: Record, cataloguing: Cataloguing) -> dict[str, Any]:
    """Nested, and with texts as plain strings. Of a deleted record there is only the address."""
    (resource,) = graph_of(record, cataloguing, "schema").roots
    return {"@context": "https://schema.org", **_object(resource, (resource,))}


def _object(node: Node, within: tuple[Node, ...]) -> dict[str, Any]:
    data: dict[str, Any] = {"@id": node.name} if node.name and not node.name.startswith("_:") else {}
    for predicate, values in node.properties.items():
        if predicate == TYPE or predicate.startswith("schema:"):
            members = [_member(value, within) for value in values]
            is_list = len(members) > 1 or predicate in ("schema:author", "schema:keywords")
            data["@type" if predicate == TYPE else _local(predicate)] = members if is_list else members[0]
    return data


def _member(value: Value, within: tuple[Node, ...]) -> Any:
    if isinstance(value, Text):
        return value.text
    if isinstance(value, str):
        return _local(value)
    if isinstance(value, list):
        return [_member(member, within) for member in value]
    return _object(value, (*within, value)) if value.properties and value not in within else value.name


def _local(name: str) -> str:
    return name.removeprefix("schema:")
