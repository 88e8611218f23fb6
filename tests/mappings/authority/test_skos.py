from rdflib import FOAF, RDF, SKOS, Graph, Literal, URIRef
from rdflib.namespace import DCTERMS

from mappings.authority import irbis, skos
from mappings.cataloguing import Cataloguing, Rules
from tests.support.authorities import FILE, LIBRARY, authority

CATALOGUING = Cataloguing(rules=Rules(base_url="https://catalogue.example"))


def iri(authority_id):
    return URIRef(f"https://catalogue.example/authorities/{authority_id}")


def test_a_body_is_a_concept_and_an_agent():
    authorities = [entry.authority for entry in irbis.read_file(FILE.encode(), "names.txt")]
    graph = Graph().parse(data=b"".join(skos.write_turtle(authorities, CATALOGUING)), format="turtle")
    assert set(graph.predicate_objects(iri("10"))) == {
        (RDF.type, SKOS.Concept),
        (RDF.type, FOAF.Organization),
        (DCTERMS.identifier, Literal("10")),
        (FOAF.name, Literal(LIBRARY)),
        (FOAF.homepage, URIRef("http://www.zob.example")),
        (SKOS.prefLabel, Literal(LIBRARY, lang="uk")),
        (SKOS.prefLabel, Literal("Zarichne Regional Library", lang="en")),
        (SKOS.altLabel, Literal("Заріч. обл. б-ка", lang="uk")),
        (SKOS.altLabel, Literal("ЗОБ")),
        (SKOS.hiddenLabel, Literal("Лугівка")),
        (SKOS.broader, iri("20")),
        (SKOS.exactMatch, iri("900")),
        (DCTERMS.replaces, iri("11")),
    }


def test_a_long_file_with_odd_values_is_one_document():
    odd = [
        authority(
            f"#1: a {n}/>", '#210: ^A"Музей" \\ \x07^8?!', "#803: ^Ijavascript:x", "#803: ^Ia.example/a b"
        )
        for n in range(250)
    ]
    graph = Graph().parse(data=b"".join(skos.write_turtle(odd, CATALOGUING)), format="turtle")
    assert len(set(graph.subjects())) == 250
    assert set(graph.objects(None, FOAF.homepage)) == {URIRef("http://a.example/a%20b")}
