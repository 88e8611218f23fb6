"""The triples of one record. Their order and their blank nodes depend on the record alone."""

import re
from collections.abc import Callable
from functools import cache
from urllib.parse import quote

from rdflib.term import BNode, Literal, Node, URIRef

from mappings.cataloguing import Cataloguing
from mappings.model import HOST_QUALIFIERS, NAME_ELEMENTS, Record, Statement
from mappings.normal.types import dcmi_type
from mappings.rdf.iris import authority_iri, record_iri
from mappings.tables import packaged_table
from mappings.vocabulary.dates import read_dating
from mappings.vocabulary.text import as_uri, is_link, language_tag, link_of, one_line, writable
from mappings.vocabulary.types import type_label

Triple = tuple[Node, Node, Node]

_TERMS = packaged_table("mappings.rdf", "terms")
PREFIXES: dict[str, str] = _TERMS["prefixes"]
_DATE_TYPES = {4: "xsd:gYear", 7: "xsd:gYearMonth", 10: "xsd:date"}
_MOMENT = re.compile(r"T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:Z|[+-](?:0\d|1[0-3]):[0-5]\d)?", re.ASCII)
_URN_SCHEMES = ("ISBN", "ISSN")


@cache
def term(name: str) -> URIRef:
    prefix, _, local = name.partition(":")
    return URIRef(PREFIXES[prefix] + local)


def triples_of(record: Record, cataloguing: Cataloguing) -> list[Triple]:
    return _Resource(record, cataloguing).triples()


class _Resource:
    def __init__(self, record: Record, cataloguing: Cataloguing) -> None:
        self.record = record
        self.cataloguing = cataloguing
        self.description = writable(record.description)
        self.subject = URIRef(as_uri(self.description.url) or record_iri(record.id, cataloguing))
        self.found: list[Triple] = []
        self.blanks = 0

    def triples(self) -> list[Triple]:
        if self.record.is_deleted:
            return [(self.subject, term("owl:deprecated"), Literal("true", datatype=term("xsd:boolean")))]
        for statement in self.description.statements:
            _WRITERS.get(statement.element, _Resource.add_text)(self, statement)
        if topic := one_line(self.record.topic or ""):
            self.add(term("dcterms:subject"), Literal(topic))
        if self.cataloguing.rules.base_url:
            self.add(term("foaf:isPrimaryTopicOf"), URIRef(record_iri(self.record.id, self.cataloguing)))
        return list(dict.fromkeys(self.found))

    def add(self, predicate: URIRef, value: Node, subject: Node | None = None) -> None:
        self.found.append((subject or self.subject, predicate, value))

    def blank(self) -> BNode:
        self.blanks += 1
        return BNode(f"r{self.record.id}n{self.blanks}")

    def add_text(self, statement: Statement) -> None:
        self.add(_predicate(statement), _literal(statement))

    def add_agent(self, statement: Statement) -> None:
        kind, name = statement.kind or "unknown", statement.value
        agent: Node
        if heading := statement.heading:
            kind, name = "meeting" if heading.meeting else "body", heading.display
            agent = URIRef(authority_iri(heading.id, self.cataloguing))
        else:
            agent = URIRef(uri) if (uri := as_uri(statement.uri or "")) else self.blank()
        self.add(_predicate(statement), agent)
        if role := _TERMS["roles"].get(statement.role):
            self.add(term(role), agent)
        self.add(term("rdf:type"), term(_TERMS["agents"][kind]), agent)
        self.add(term("foaf:name"), Literal(name), agent)

    def add_subject(self, statement: Statement) -> None:
        if not statement.scheme or is_link(statement):
            self.add_link(statement)
            return
        concept, scheme = self.blank(), _TERMS["schemes"].get(statement.scheme)
        self.add(_predicate(statement), concept)
        self.add(term("dcam:memberOf"), term(scheme) if scheme else Literal(statement.scheme), concept)
        self.add(term("rdf:value"), _literal(statement), concept)

    def add_date(self, statement: Statement) -> None:
        self.add(_predicate(statement), _date(statement.value))

    def add_type(self, statement: Statement) -> None:
        above = dcmi_type(statement.value)
        if above:
            self.add(_predicate(statement), term(f"dcmitype:{above}"))
        if above != statement.value:
            language = self.cataloguing.agency.language
            label = type_label(statement.value, language)
            self.add(
                _predicate(statement), Literal(label, lang=language[:2]) if label else _literal(statement)
            )

    def add_language(self, statement: Statement) -> None:
        if statement.value in self.description.languages:
            self.add(_predicate(statement), term(f"iso639-2:{statement.value}"))
        else:
            self.add_text(statement)

    def add_identifier(self, statement: Statement) -> None:
        predicate = _predicate(statement)
        if predicate == term("dcterms:hasFormat"):
            self.add_link(statement)
        else:
            self.add(predicate, Literal(_iri(statement) or statement.value))

    def add_link(self, statement: Statement) -> None:
        """An IRI where the statement has one; words that come with an IRI are its title."""
        iri = None if statement.qualifier in HOST_QUALIFIERS else _iri(statement)
        if not iri:
            self.add_text(statement)
            return
        self.add(_predicate(statement), URIRef(iri))
        if not is_link(statement) and statement.scheme not in _URN_SCHEMES and iri != str(self.subject):
            self.add(term("dcterms:title"), _literal(statement), URIRef(iri))


_WRITERS: dict[str, Callable[[_Resource, Statement], None]] = {
    **dict.fromkeys(NAME_ELEMENTS, _Resource.add_agent),
    **dict.fromkeys(("source", "relation", "rights"), _Resource.add_link),
    "subject": _Resource.add_subject,
    "date": _Resource.add_date,
    "type": _Resource.add_type,
    "language": _Resource.add_language,
    "identifier": _Resource.add_identifier,
}


def _predicate(statement: Statement) -> URIRef:
    refined = _TERMS["qualifiers"].get(statement.element, {}).get(statement.qualifier)
    return term(refined or f"dcterms:{statement.element}")


def _literal(statement: Statement) -> Literal:
    return Literal(statement.value, lang=language_tag(statement))


def _iri(statement: Statement) -> str | None:
    if statement.scheme in _URN_SCHEMES:
        return f"urn:{statement.scheme.lower()}:{quote(statement.value, safe='')}"
    return link_of(statement)


def _date(value: str) -> Literal:
    dating = read_dating(value)
    if dating is None:
        return Literal(value)
    point, datatype = dating.start, "edtf:EDTF"
    if dating.kind == "single" and point and point.is_exact:
        if point.day and _MOMENT.fullmatch(value, len(point.iso)):
            datatype = "xsd:dateTime"
        else:
            value, datatype = point.iso, _DATE_TYPES[len(point.iso)]
    return Literal(value, datatype=term(datatype), normalize=False)
