"""The profile `schema`: schema.org, whose values are plain text where DCMI Terms has IRIs and datatypes."""

from mappings.marc.kinds import names_of
from mappings.marc.names import direct_order
from mappings.model import Host, Statement
from mappings.rdf.describing import Describer
from mappings.rdf.nodes import TYPE, Node, Text, Value
from mappings.vocabulary.dates import read_dating
from mappings.vocabulary.text import link_of


class SchemaDescriber(Describer):
    profile = "schema"

    def resource_class(self) -> str:
        return f"schema:{names_of(self.kind)['schema']}"

    def shown_name(self, name: Statement) -> str:
        return direct_order(name)

    def date(self, value: str) -> Text | None:
        """ISO 8601 has no doubt, so a range or a probable date is given by its first year."""
        dating = read_dating(value)
        start = dating and dating.start
        return Text(start.iso) if start and "X" not in start.year else None

    def suggestion(self, subject: Statement) -> None:
        return None

    def types(self, found: Statement) -> list[Value]:
        return [] if found.value == "Text" else [self.type_in_words(found)]

    def languages(self, found: Statement) -> list[Value]:
        return self.language_tags(found)

    def identifier(self, found: Statement) -> Value | None:
        if (found.scheme, self.kind) in (("ISBN", "book"), ("ISSN", "serial")):
            self.resource.add(self.table["related"][str(found.scheme).lower()], Text(found.value))
        link = link_of(found)
        if link and found.scheme in ("DOI", "Handle"):
            self.resource.add("schema:sameAs", Text(link))
        return None if link == self.facts.address else super().identifier(found)

    def host(self, host: Host) -> Value:
        """An article is part of an issue, that of a volume, and that of the journal."""
        whole = super().host(host)
        for name, number in (("Volume", host.volume), ("Issue", host.issue)):
            if number:
                part = (
                    Node()
                    .add(TYPE, f"schema:Publication{name}")
                    .add(f"schema:{name.lower()}Number", Text(number))
                )
                whole = part.add(self.rows["host"], whole)
        return whole
