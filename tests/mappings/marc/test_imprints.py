"""The imprint, and fields that must not be empty or doubled."""

import pytest

from mappings.cataloguing import Cataloguing
from mappings.exports import export
from mappings.marc.marc21 import marc21_record
from mappings.marc.unimarc import unimarc_record
from mappings.model import Heading
from mappings.normal.qualifiers import known_roles
from mappings.vocabulary.words import table
from tests.support.records import record, statement


def fields(found, tag, build=unimarc_record):
    built = build(found, Cataloguing())
    return ["".join(f"${code}{text}" for code, text in field.subfields) for field in built.tagged(tag)]


@pytest.mark.parametrize(
    ("publisher", "unimarc", "marc21"),
    [
        ("Харків : Основа", "$aХарків$cОснова$d2003", "$aХарків :$bОснова,$c2003."),
        ("К.: Основи, 2003", "$aК.$cОснови$d2003", "$aК. :$bОснови,$c2003."),
        ("Київ ; Львів : Світ", "$aКиїв$aЛьвів$cСвіт$d2003", "$aКиїв ;$aЛьвів :$bСвіт,$c2003."),
    ],
)
def test_a_place_given_with_the_publisher_has_its_own_subfield(publisher, unimarc, marc21):
    found = record(publisher=publisher, date_issued="2003")
    assert (fields(found, "210"), fields(found, "260", marc21_record)) == ([unimarc], [marc21])


@pytest.mark.parametrize(
    ("publishers", "imprint"),
    [
        (["Медіа: новини краю"], "$cМедіа: новини краю"),
        (["Київ : Основи", "Львів : Світ"], "$aКиїв$cОснови$aЛьвів$cСвіт"),
        (["Київ : Основи", "Світ"], "$cСвіт$aКиїв$cОснови"),
        (["Київ : Основи, 2003"], "$aКиїв$cОснови, 2003"),
    ],
)
def test_a_publisher_gets_no_place_but_its_own_and_loses_no_date(publishers, imprint):
    assert fields(record(publisher=publishers), "210") == [imprint]


def test_two_spellings_of_one_body_are_one_name():
    heading = Heading("7", "Обласна бібліотека", (("a", "Обласна бібліотека"),))
    names = [
        statement(element, name, kind="body", heading=heading)
        for element in ("creator", "publisher")
        for name in ("ОУНБ", "Обласна б-ка")
    ]
    found = record(*names, title="Мапи")
    assert fields(found, "710") + fields(found, "711") == ["$aОбласна бібліотека$37$4070$4650"]
    assert fields(found, "200")[0].endswith("$fОУНБ")
    assert fields(found, "210") == ["$cОУНБ"]


@pytest.mark.parametrize("build", [unimarc_record, marc21_record])
def test_a_resource_s_address_gives_one_link_or_none(build):
    nowhere = record(url="", title="Мапи", format="text/html", date_gathered="2026-12-20T10:30:00Z")
    assert fields(nowhere, "856", build) == []
    saved = record(url="file:///fond/a.html", identifier="file:///fond/a.html")
    assert [tag for tag in ("024", "035", "856") if "file:" in "".join(fields(saved, tag, build))] == ["856"]


def test_a_journal_with_two_issns_is_one_host():
    issns = [statement("relation.isPartOf", issn, scheme="ISSN") for issn in ("0305-1048", "1362-4962")]
    assert len(fields(record(*issns, relation_isPartOf="Вісник"), "461")) == 1


def test_coded_coverage_can_be_read():
    notes = fields(record(coverage_temporal="start=1999; end=2003", coverage_x="32.26"), "300")
    assert notes[1:] == ["$aPeriod: 1999-2003", "$aCoverage: x = 32.26"]


def test_every_role_that_is_read_has_a_code_and_its_terms():
    assert set(known_roles("contributor")) <= set(table("roles"))


@pytest.mark.parametrize("name", ["unimarc", "unimarc-text"])
@pytest.mark.parametrize(("encoding", "expected"), [("cp1251", 2), ("utf-8", 0)])
def test_records_with_replaced_characters_are_counted(name, encoding, expected):
    calls = []
    records = [record(title=title) for title in ("Café", "Мапи", "Обʼєкт é")]
    list(export(name, records, Cataloguing(), encoding, lambda: calls.append(1)))
    assert len(calls) == expected
