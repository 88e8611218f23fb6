import json
from dataclasses import replace
from itertools import count, islice

import pytest
from hypothesis import given, settings
from rdflib import Graph
from rdflib.compare import isomorphic

from mappings.exports import export
from mappings.rdf.nodes import prefixes_of
from tests.support.catalogue import (
    ARTICLE,
    ENGLISH,
    MUSEUM,
    ODD_RECORDS,
    OVERSIZED,
    SAMPLES,
    body,
    judged,
    with_rules,
    written,
)
from tests.support.records import record, statement

# rdflib's JSON-LD parser still uses a class that rdflib has deprecated.
pytestmark = pytest.mark.filterwarnings("ignore:ConjunctiveGraph is deprecated")

PREFIXES = prefixes_of("dcterms")
PARSERS = {"ntriples": "nt", "turtle": "turtle", "rdfxml": "xml", "jsonld": "json-ld"}
RECORDS = [
    replace(one, id=f"{at:x}") for at, one in enumerate(SAMPLES) if one.description != OVERSIZED.description
]


def ntriples(one, cataloguing):
    return written("ntriples", [one], cataloguing).decode()


def graph_of(name, records, cataloguing=ENGLISH):
    return Graph().parse(data=written(name, records, cataloguing), format=PARSERS[name])


def turtle(text):
    declared = "".join(f"@prefix {prefix}: <{iri}> ." for prefix, iri in PREFIXES.items())
    return Graph().parse(data=declared + text, format="turtle")


def test_an_article():
    expected = turtle("""
        <http://journal.example/5/2> a bibo:AcademicArticle ;
            dcterms:title "The salt roads: trade in the steppe"@en ; dcterms:alternative "Соляні шляхи"@uk ;
            dcterms:creator <https://orcid.org/0000-0002-1825-0097>, _:second ;
            bibo:authorList ( <https://orcid.org/0000-0002-1825-0097> _:second ) ;
            dcterms:contributor _:editor ; bibo:editor _:editor ;
            dcterms:publisher <urn:dc-harvester:DCH:authorities:0000042> ;
            dcterms:issued "2019-06"^^xsd:gYearMonth ; pav:retrievedOn "2026-12-20T10:30:00Z"^^xsd:dateTime ;
            dcterms:subject [ dcam:memberOf dcterms:UDC ; rdf:value "94(477)" ],
                [ dcam:memberOf dcterms:LCSH ; rdf:value "Salt trade--Ukraine--History--18th century" ] ;
            dcterms:abstract "How salt travelled north."@en ; dcterms:type dcmitype:Text, "Article"@en ;
            dcterms:format "text/html" ; dcterms:extent "12 pages" ; dcterms:language iso639-2:eng ;
            dcterms:identifier "http://journal.example/5/2", "https://doi.org/10.1234/salt.5" ;
            dcterms:hasFormat <http://journal.example/5/2.pdf> ;
            dcterms:isPartOf <urn:issn:0317-8471> ;
            bibo:volume "5" ; bibo:issue "2" ; bibo:pages "10-21" ;
            dcterms:license <https://creativecommons.org/licenses/by/4.0/> .
        <urn:issn:0317-8471> a bibo:Journal ; dcterms:title "Steppe Studies" ; bibo:issn "0317-8471" .
        <http://journal.example/5/2.pdf> dcterms:format "application/pdf" .
        <https://orcid.org/0000-0002-1825-0097> a foaf:Person ; foaf:name "Doe, A. B." ;
            foaf:familyName "Doe" ; foaf:givenName "A. B." .
        _:second a foaf:Person ; foaf:name "Roe, Bob" ; foaf:familyName "Roe" ; foaf:givenName "Bob" .
        _:editor a foaf:Person ; foaf:name "Poe, Eve" ; foaf:familyName "Poe" ; foaf:givenName "Eve" .
        <urn:dc-harvester:DCH:authorities:0000042> a foaf:Organization ;
            foaf:name "Музей книги (Львів). Відділ рукописів" .
    """)
    assert isomorphic(graph_of("ntriples", [ARTICLE]), expected)


@pytest.mark.parametrize(
    ("value", "ending"),
    [
        ("2003", '"2003"^^<http://www.w3.org/2001/XMLSchema#gYear>'),
        ("2003-02-05", '"2003-02-05"^^<http://www.w3.org/2001/XMLSchema#date>'),
        ("2020-01-01T00:30+02:00", '"2020-01-01"^^<http://www.w3.org/2001/XMLSchema#date>'),
        ("199X", '"199X"^^<http://id.loc.gov/datatypes/edtf/EDTF>'),
        ("1990/1995", '"1990/1995"^^<http://id.loc.gov/datatypes/edtf/EDTF>'),
        ("some day", '"some day"'),
    ],
)
def test_a_date_has_the_type_of_its_precision(value, ending):
    assert ntriples(record(date=value), ENGLISH).endswith(f"/date> {ending} .\n")


def test_an_address_with_a_space_and_an_odd_language_tag_are_mended():
    one = record(statement("title", "Mapas", lang="pt_BR"), url="http://lib.example/a b")
    assert '<http://lib.example/a%20b> <http://purl.org/dc/terms/title> "Mapas"@pt-BR .' in ntriples(
        one, ENGLISH
    )


def test_two_spellings_of_a_body_are_one_agent_under_the_catalogue_s_address():
    one = record(body("creator", "МК", heading=MUSEUM), body("publisher", "Музей", heading=MUSEUM))
    expected = turtle("""
        @base <https://cat.example/> .
        <http://lib.example/a> a bibo:Document ; dcterms:creator <authorities/0000042> ;
            dcterms:publisher <authorities/0000042> ;
            foaf:isPrimaryTopicOf <records/0123456789abcdef> .
        <authorities/0000042> a foaf:Organization ; foaf:name "Музей книги (Львів). Відділ рукописів" .
    """)
    assert isomorphic(graph_of("turtle", [one], with_rules(base_url="https://cat.example/")), expected)


def test_a_deleted_record_is_only_marked_as_deprecated():
    expected = turtle("<http://journal.example/5/2> owl:deprecated true .")
    assert isomorphic(graph_of("turtle", [replace(ARTICLE, status="withdrawn")]), expected)


@pytest.mark.parametrize("name", ["turtle", "rdfxml", "jsonld"])
@pytest.mark.parametrize("records", [RECORDS, [], [record()]], ids=["samples", "none", "no statements"])
def test_the_syntaxes_give_the_same_graph(name, records):
    assert isomorphic(graph_of(name, records), graph_of("ntriples", records))


@settings(max_examples=40)
@given(ODD_RECORDS)
def test_they_do_for_any_statements(one):
    expected = graph_of("ntriples", [one])
    assert all(isomorphic(graph_of(name, [one]), expected) for name in ("turtle", "rdfxml", "jsonld"))


@pytest.mark.parametrize("name", ["ntriples", "turtle", "rdfxml"])
def test_rapper_reads_that_graph(name):
    read = judged(
        written(name, RECORDS, ENGLISH), "rapper", "raptor2-utils", "-q", "-i", name, "-o", "ntriples"
    )
    assert isomorphic(Graph().parse(data=read, format="nt"), graph_of("ntriples", RECORDS))


def test_json_ld_needs_no_remote_context():
    assert json.loads(written("jsonld", [ARTICLE]))["@context"] == PREFIXES


@pytest.mark.parametrize("name", PARSERS)
def test_a_syntax_holds_only_a_batch_of_records(name):
    numbers = count()
    endless = (record(title="T", url=f"http://lib.example/{number}") for number in numbers)
    assert b"lib.example/0" in b"".join(islice(export(name, endless, ENGLISH), 2))
    assert next(numbers) <= 100
