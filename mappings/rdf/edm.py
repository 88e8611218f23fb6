"""The profile `edm`: a provided object and its aggregation, as Europeana takes them."""

import re

from mappings.cataloguing import Cataloguing
from mappings.marc.details import terms_of_use
from mappings.marc.facts import Facts
from mappings.marc.hosts import host_part
from mappings.marc.kinds import names_of
from mappings.marc.subjects import labelled
from mappings.model import Host, Record, Statement
from mappings.normal.licences import creative_commons
from mappings.rdf.describing import Describer, iri_of, text
from mappings.rdf.iris import record_iri
from mappings.rdf.nodes import TYPE, Node, Text, Value, table
from mappings.vocabulary.text import as_uri

_RIGHTS_STATEMENT = re.compile(r"rightsstatements\.org/(?:vocab|page)/([\w-]+)/(\d\.\d)")


class EdmDescriber(Describer):
    """EDM has no blank nodes, so names, subjects and hosts are text."""

    profile = "edm"

    def subject(self) -> str:
        return f"{record_iri(self.facts.record.id, self.cataloguing)}#item"

    def resource_class(self) -> str:
        return "edm:ProvidedCHO"

    def roots(self) -> list[Node]:
        facts, rules, rows = self.facts, self.cataloguing.rules, self.table["aggregation"]
        super().roots()
        self.resource.add("dc:type", None if facts.elements["type"] else Text("Text", "en"))
        self.resource.add("edm:type", Text(names_of(self.kind)["edm"]))
        library, provider = facts.agency.name.strip(), rules.provider.strip()
        files = [link for link in map(as_uri, facts.files) if link]
        is_file = facts.own_media_type not in (None, "text/html", "application/xhtml+xml")
        shown = next(iter(files), facts.address if is_file else "")
        values: dict[str, Value | None] = {
            "resource": self.resource,
            "data_provider": Text(library) if library else None,
            "address": Node(facts.address) if facts.address.lower().startswith("http") else None,
            "file": Node(shown) if shown.lower().startswith("http") else None,
            "provider": Text(provider or library) if provider or library else None,
            "rights": Node(rights) if (rights := self._rights()) else None,
        }
        aggregation = Node(self.resource.name.replace("#item", "#aggregation")).add(TYPE, "ore:Aggregation")
        for row, predicate in rows.items():
            aggregation.add(predicate, values[row])
        return [self.resource, aggregation]

    def _rights(self) -> str | None:
        """A licence that Europeana does not list is not replaced by the default, which would misstate it."""
        links = [terms for terms in terms_of_use(self.facts) if terms.link]
        if listed := next(filter(None, (_listed(terms.link or "") for terms in links)), None):
            return listed
        if any(terms.is_licence for terms in links):
            return None
        default = self.cataloguing.rules.default_rights
        return _listed(default) or as_uri(default)

    def agent(self, name: Statement) -> Value:
        dates = f" ({name.dates})" if name.dates else ""
        return Text(name.heading.display if name.heading else name.value + dates)

    def date(self, value: str) -> Text:
        return Text(value.partition("T")[0] or value)

    def concept(self, subject: Statement) -> Value:
        return text(subject._replace(value=labelled(subject, self.facts)))

    def types(self, found: Statement) -> list[Value]:
        return [self.type_in_words(found)]

    def languages(self, found: Statement) -> list[Value]:
        return self.language_tags(found)

    def linked(self, found: Statement) -> Value:
        return Node(iri) if (iri := iri_of(found)) else text(found)

    def host(self, host: Host) -> Value:
        numbers = (host.issn and f"ISSN {host.issn}", host.isbn and f"ISBN {host.isbn}")
        return Text("; ".join(filter(None, (host.title, host_part(self.facts), *numbers))))

    def whole(self, role: str, title: str | None, issns: list[str], isbn: str | None = None) -> Value:
        return Text(title or f"ISSN {issns[0]}")


def lacking(record: Record, cataloguing: Cataloguing) -> list[str]:
    """The values that Europeana requires and the record has not."""
    if record.is_deleted:
        return []
    describer = EdmDescriber(Facts(record, cataloguing), cataloguing)
    present = {predicate for root in describer.roots() for predicate in root.properties}
    required = table("profiles/edm")["required"]
    choices = [*required["all"], *required.get(names_of(describer.kind)["edm"], ())]
    return [" or ".join(choice) for choice in choices if present.isdisjoint(choice)]


def _listed(address: str) -> str | None:
    """Europeana knows a statement only by its address with http."""
    if found := _RIGHTS_STATEMENT.search(address):
        return f"http://rightsstatements.org/vocab/{found[1]}/{found[2]}/"
    licence = creative_commons(address) if "creativecommons.org" in address else None
    return licence and licence.replace("https:", "http:", 1)
