from dataclasses import replace

import pytest
from hypothesis import given, settings
from lxml import etree
from rdflib import Graph
from rdflib.compare import isomorphic

from mappings.rdf.edm import lacking
from mappings.rdf.embedded import schema_org
from tests.support.catalogue import (
    ARTICLE,
    CHAPTER,
    ENGLISH,
    ODD_RECORDS,
    UKRAINIAN,
    judged,
    language,
    with_rules,
    written,
)
from tests.support.records import record

pytestmark = pytest.mark.filterwarnings("ignore:ConjunctiveGraph is deprecated")

PARSERS = {"turtle": "turtle", "rdfxml": "xml", "jsonld": "json-ld"}
UNDECIDED = "http://rightsstatements.org/vocab/CNE/1.0/"
EDM = with_rules(UKRAINIAN, rdf_profile="edm", provider="Агрегатор", default_rights=UNDECIDED)


def edm(one, cataloguing=EDM):
    """For each class, its properties in order."""
    return {
        etree.QName(node).localname: [
            (etree.QName(part).localname, part.text or part.values()[0]) for part in node
        ]
        for node in etree.fromstring(written("rdfxml", [one], cataloguing))
    }


def test_an_article_for_search_engines():
    data = schema_org(ARTICLE, ENGLISH)
    assert {
        key: data[key] for key in ("@context", "@type", "name", "datePublished", "inLanguage", "license")
    } == {
        "@context": "https://schema.org",
        "@type": "ScholarlyArticle",
        "name": "The salt roads: trade in the steppe",
        "datePublished": "2019-06",
        "inLanguage": "en",
        "license": "https://creativecommons.org/licenses/by/4.0/",
    }
    assert data["author"][1] == {
        "@type": "Person",
        "name": "Bob Roe",
        "familyName": "Roe",
        "givenName": "Bob",
    }
    assert data["isPartOf"] == {
        "@type": "PublicationIssue",
        "issueNumber": "2",
        "isPartOf": {
            "@type": "PublicationVolume",
            "volumeNumber": "5",
            "isPartOf": {
                "@id": "urn:issn:0317-8471",
                "@type": "Periodical",
                "name": "Steppe Studies",
                "issn": "0317-8471",
            },
        },
    }


def test_edm_has_an_object_and_its_aggregation():
    described = edm(ARTICLE)
    assert described["Aggregation"] == [
        ("aggregatedCHO", "urn:dc-harvester:UA-MB:records:0123456789abcdef#item"),
        ("dataProvider", "Міська бібліотека"),
        ("isShownAt", "http://journal.example/5/2"),
        ("isShownBy", "http://journal.example/5/2.pdf"),
        ("provider", "Агрегатор"),
        ("rights", "http://creativecommons.org/licenses/by/4.0/"),
    ]
    assert described["ProvidedCHO"][-1] == ("type", "TEXT")
    assert {("creator", "Roe, Bob"), ("language", "en"), ("issued", "2019-06")} <= set(
        described["ProvidedCHO"]
    )
    assert edm(CHAPTER)["Aggregation"][-1] == ("rights", UNDECIDED)


@pytest.mark.parametrize(
    ("one", "cataloguing", "missing"),
    [
        (CHAPTER, EDM, []),
        (CHAPTER, ENGLISH, ["edm:dataProvider", "edm:provider", "edm:rights"]),
        (record(), EDM, ["dc:title or dc:description", "dc:language"]),
        (record(title="Міст", type="Image"), EDM, []),
        (record(title="Міст", type="Image", rights_license="http://lib.example/terms"), EDM, ["edm:rights"]),
        (replace(record(), hidden=True), ENGLISH, []),
    ],
)
def test_what_europeana_requires_and_a_record_lacks(one, cataloguing, missing):
    assert lacking(one, cataloguing) == missing


@pytest.mark.parametrize(
    ("title", "codes", "tagged"),
    [
        ("Мапи", ["ukr"], '"Мапи"@uk'),
        ("Мапи", ["eng"], '"Мапи" '),
        ("Maps", ["ukr", "eng"], '"Maps"@en'),
        ("Мапи", ["ukr", "rus"], '"Мапи" '),
        ("Maps", [], '"Maps" '),
    ],
)
def test_a_title_takes_the_language_of_the_work_that_its_script_fits(title, codes, tagged):
    assert tagged in written("turtle", [record(*map(language, codes), title=title)]).decode()


@pytest.mark.parametrize("profile", ["schema", "edm"])
@settings(max_examples=25)
@given(ODD_RECORDS)
def test_the_syntaxes_give_the_same_graph(profile, one):
    cataloguing = with_rules(rdf_profile=profile)
    expected = Graph().parse(data=written("ntriples", [one], cataloguing), format="nt")
    for name, parser in PARSERS.items():
        assert isomorphic(Graph().parse(data=written(name, [one], cataloguing), format=parser), expected)


@pytest.mark.parametrize("profile", ["schema", "edm"])
@pytest.mark.parametrize("name", ["turtle", "rdfxml"])
def test_rapper_reads_them(profile, name):
    records = [CHAPTER, replace(ARTICLE, id="1"), replace(record(), id="2", hidden=True)]
    data = written(name, records, with_rules(UKRAINIAN, rdf_profile=profile))
    assert judged(data, "rapper", "raptor2-utils", "-q", "-c", "-i", name) == ""
