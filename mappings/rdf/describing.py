"""From statements to nodes, by the table of a profile. Their order depends on the record alone."""

import re
from typing import ClassVar
from urllib.parse import quote

from mappings.cataloguing import Cataloguing
from mappings.marc.details import audiences, series_of, terms_of_use, thesis_of
from mappings.marc.facts import Facts
from mappings.marc.kinds import kind_of, names_of
from mappings.marc.links import other_relations
from mappings.marc.names import imprints, read_person
from mappings.marc.notes import WORDED_NOTES
from mappings.model import FULL_TEXT, Host, Statement
from mappings.normal.languages import language_tag as tag_of_code
from mappings.normal.types import dcmi_type
from mappings.rdf.iris import authority_iri, record_iri
from mappings.rdf.literals import date_text, in_language_of_work
from mappings.rdf.nodes import TYPE, Graph, Node, Text, Value, table
from mappings.vocabulary.notes import summaries
from mappings.vocabulary.text import as_uri, is_link, language_tag, link_of, one_line
from mappings.vocabulary.types import type_label

_URN_SCHEMES = ("ISBN", "ISSN")
_LIFE = re.compile(r"(\d{4})?-(\d{4})?")


class Describer:
    """The profile `dcterms`. The others change how some of the values are made."""

    profile: ClassVar[str] = "dcterms"

    def __init__(self, facts: Facts, cataloguing: Cataloguing) -> None:
        self.facts = facts
        self.cataloguing = cataloguing
        self.table = table(f"profiles/{self.profile}")
        self.rows: dict[str, str | None] = self.table["resource"]
        self.label = f"_:r{facts.record.id}"
        self.named: dict[str, Node] = {}
        self.shared = 0
        self.resource = self.node(self.subject())
        self.kind = kind_of(facts)

    def graph(self) -> Graph:
        if self.facts.record.is_deleted:
            return Graph(self.label, [self.resource.add("owl:deprecated", Text("true", None, "xsd:boolean"))])
        return Graph(self.label, self.roots())

    def subject(self) -> str:
        return self.facts.address or record_iri(self.facts.record.id, self.cataloguing)

    def roots(self) -> list[Node]:
        facts, elements = self.facts, self.facts.elements
        self.resource.add(TYPE, self.resource_class())
        self.add_texts()
        self.add_names()
        self.add_dates()
        self.add_subjects()
        for element, make in (("type", self.types), ("language", self.languages), ("format", self.formats)):
            for found in elements[element]:
                for value in make(found):
                    self.state(found, value)
        for found in elements["identifier"]:
            self.state(found, self.file(found) if found.qualifier == FULL_TEXT else self.identifier(found))
        self.add_wholes()
        for found in (*facts.sources, *other_relations(facts)):
            self.state(found, self.linked(found))
        self.add_rights()
        self.add("url", facts.address and Text(facts.address))
        if self.cataloguing.rules.base_url:
            self.add("record", self.node(record_iri(facts.record.id, self.cataloguing)))
        return [self.resource]

    def resource_class(self) -> str:
        return names_of(self.kind)["bibo"]

    def node(self, iri: str | None = None, role: str = "") -> Node:
        """One node for each IRI, of the class that the table gives its role."""
        node = self.named.setdefault(iri, Node(iri)) if iri else Node()
        return node.add(TYPE, self.table["classes"].get(role)) if role else node

    def add(self, row: str, value: Value | None) -> None:
        self.resource.add(self.rows.get(row), value)

    def state(self, statement: Statement, value: Value | None) -> None:
        row = f"{statement.element}.{statement.qualifier}"
        self.add(row if row in self.rows else statement.element, value)

    def add_texts(self) -> None:
        """The title proper and the first summary are in the language of the work."""
        facts = self.facts
        leading = (facts.main_title, next(iter(summaries(facts.description)), None))
        for element in ("title", "description", "coverage"):
            for found in facts.elements[element]:
                if element != "description" or found.qualifier not in WORDED_NOTES:
                    self.state(found, in_language_of_work(found, facts) if found in leading else text(found))
        for audience in audiences(facts):
            self.add("audience", Text(audience))
        if thesis := thesis_of(facts):
            self.add("thesis", Text(thesis.worded()))

    def add_names(self) -> None:
        authors = []
        for element in ("creator", "contributor", "publisher"):
            for name in self.facts.elements[element]:
                agent = self.agent(name)
                self.state(name, agent)
                if isinstance(agent, Node):
                    authors += [agent] if element == "creator" else []
                    if role := self.table["roles"].get(name.role):
                        self.resource.add(role, self.share(agent))
        if len(authors) > 1 and "authors" in self.rows:
            self.add("authors", list(map(self.share, dict.fromkeys(authors))))
        for imprint in imprints(self.facts):
            for place in imprint.places:
                self.add("place", None if place.startswith("[") else Text(place))

    def share(self, node: Node) -> Node:
        if not node.name:
            self.shared += 1
            node.name = f"{self.label}n{self.shared}"
        return node

    def agent(self, name: Statement) -> Value:
        rows = self.table["agent"]
        if heading := name.heading:
            agent = self.node(
                authority_iri(heading.id, self.cataloguing), "meeting" if heading.meeting else "body"
            )
            return agent.add(rows["name"], Text(heading.display))
        agent = self.node(as_uri(name.uri or ""), name.kind or "unknown")
        agent.add(rows["name"], Text(self.shown_name(name)))
        if name.kind == "person":
            person = read_person(name)
            if person.given:
                agent.add(rows["family"], Text(person.family)).add(rows["given"], Text(person.given))
            if life := _LIFE.fullmatch(person.dates):
                for row, year in zip(("born", "died"), life.groups(), strict=True):
                    agent.add(rows[row], year and self.date(year))
        return agent

    def shown_name(self, name: Statement) -> str:
        return name.value

    def add_dates(self) -> None:
        for found in self.facts.elements["date"]:
            self.state(found, self.date(found.value))
        if "published" in self.rows and (published := self.facts.description.date):
            self.add("published", self.date(published))

    def date(self, value: str) -> Text | None:
        return date_text(value)

    def add_subjects(self) -> None:
        for found in self.facts.elements["subject"]:
            if is_link(found) or not found.scheme:
                self.state(found, self.linked(found))
            else:
                self.add("concept", self.concept(found))
        if topic := one_line(self.facts.record.topic or ""):
            self.add("subject", Text(topic))
        for found in self.facts.suggested:
            self.add("concept", self.suggestion(found))

    def concept(self, subject: Statement) -> Value:
        rows, scheme = self.table["concept"], subject.scheme
        node = self.node(role="concept").add(rows["value"], text(subject))
        return node.add(
            rows["scheme"], scheme and (self.table.get("schemes", {}).get(scheme) or Text(scheme))
        )

    def suggestion(self, subject: Statement) -> Value | None:
        """None in a profile that cannot mark it as machine-made."""
        program = Node().add(TYPE, "prov:SoftwareAgent").add("foaf:name", Text("dc-harvester"))
        concept = self.concept(subject)
        return concept.add("prov:wasAttributedTo", program) if isinstance(concept, Node) else None

    def types(self, found: Statement) -> list[Value]:
        above = dcmi_type(found.value)
        terms: list[Value] = [f"dcmitype:{above}"] if above else []
        return terms if above == found.value else [*terms, self.type_in_words(found)]

    def type_in_words(self, found: Statement) -> Text:
        language = self.facts.agency.language
        label = type_label(found.value, language)
        return Text(label, language[:2]) if label else text(found)

    def languages(self, found: Statement) -> list[Value]:
        return [f"iso639-2:{found.value}" if found.value in self.facts.languages else text(found)]

    def language_tags(self, found: Statement) -> list[Value]:
        return [Text(tag_of_code(found.value) or found.value)] if found.value in self.facts.languages else []

    def formats(self, found: Statement) -> list[Value]:
        facts = self.facts
        is_of_a_file = found.value != facts.own_media_type and found.value in facts.files.values()
        return [] if is_of_a_file else [text(found)]

    def identifier(self, found: Statement) -> Value | None:
        return Text(iri_of(found) or found.value)

    def file(self, found: Statement) -> Value:
        if not (link := link_of(found)) or link == self.resource.name:
            return self.linked(found)
        rows, media_type = self.table.get("related", {}), self.facts.files[found.value]
        node = Node(link).add(TYPE, self.table.get("classes", {}).get("file"))
        return node.add(rows.get("address"), Text(link)).add(
            rows.get("media_type"), media_type and Text(media_type)
        )

    def linked(self, found: Statement) -> Value:
        """An IRI where the statement has one; words that come with an IRI are its title."""
        if not (iri := iri_of(found)):
            return text(found)
        node = self.node(iri)
        if not is_link(found) and found.scheme not in _URN_SCHEMES and node is not self.resource:
            node.add(self.table["related"]["title"], text(found))
        return node

    def add_wholes(self) -> None:
        if host := self.facts.host:
            self.add("host", self.host(host) if any(host[:3]) else None)
            for row, value in zip(("volume", "issue", "pages"), host[3:], strict=True):
                self.add(row, Text(value) if value else None)
        for series in series_of(self.facts):
            self.add("series", self.whole("series", series.title, [series.issn] if series.issn else []))
            self.add("series_number", Text(series.number) if series.number else None)

    def host(self, host: Host) -> Value:
        parents = (one for one in self.facts.elements["relation"] if one.qualifier == "isPartOf")
        issns = [one.value for one in parents if one.scheme == "ISSN"]
        role = "journal" if self.kind == "article" else "book" if self.facts.is_in_book else "whole"
        return self.whole(role, host.title, issns, host.isbn)

    def whole(self, role: str, title: str | None, issns: list[str], isbn: str | None = None) -> Value:
        rows = self.table["related"]
        node = self.node(_urn("ISSN", issns[0]) if issns else isbn and _urn("ISBN", isbn), role)
        node.add(rows["title"], title and Text(title)).add(rows["isbn"], isbn and Text(isbn))
        for issn in issns:
            node.add(rows["issn"], Text(issn))
        return node

    def add_rights(self) -> None:
        for terms in terms_of_use(self.facts):
            found = terms.statement._replace(qualifier="license") if terms.is_licence else terms.statement
            self.state(found, self.linked(found))


def text(statement: Statement) -> Text:
    return Text(statement.value, language_tag(statement))


def iri_of(statement: Statement) -> str | None:
    if statement.scheme and statement.scheme in _URN_SCHEMES:
        return _urn(statement.scheme, statement.value)
    return link_of(statement)


def _urn(scheme: str, number: str) -> str:
    return f"urn:{scheme.lower()}:{quote(number, safe='')}"
