"""The profiles for Koha and IRBIS, and IRBIS's own text."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given

from mappings.exports import with_profile
from tests.support.catalogue import (
    ARTICLE,
    CHAPTER,
    ODD_RECORDS,
    UKRAINIAN,
    marc21,
    person,
    unimarc,
    with_rules,
    written,
)
from tests.support.records import record, statement

KOHA = with_rules(UKRAINIAN, profile="koha")
IRBIS = with_rules(UKRAINIAN, profile="irbis")
WHOLE = record(
    *ARTICLE.description.statements, subject=["сіль", "чумаки"], identifier="1135",
    relation_references="http://maps.example/", url=ARTICLE.description.url,
)  # fmt: skip


def irbis(one, cataloguing=UKRAINIAN, encoding="utf-8"):
    return written("irbis", [one], cataloguing, encoding).decode(encoding).split("\r\n")


def test_koha_gets_plain_links_a_field_a_keyword_and_rights_in_371():
    assert unimarc(WHOLE, "009", "017", "035", "33", "37", "4", "610", "856", cataloguing=KOHA) == [
        "009 0123456789abcdef",
        "017 80$a1135",
        "017 70$a10.1234/salt.5$2doi",
        "035 ##$a(UA-MB)0123456789abcdef",
        "330 ##$aHow salt travelled north.",
        "336 ##$atext/html",
        "371 1#$aЛіцензія Creative Commons CC BY 4.0: https://creativecommons.org/licenses/by/4.0/",
        "461 #0$tSteppe Studies$vТ. 5, № 2, с. 10-21$x0317-8471",
        "488 #0$thttp://maps.example/$uhttp://maps.example/",
        "610 0#$aсіль",
        "610 0#$aчумаки",
        "856 4#$uhttp://journal.example/5/2$qtext/html$e202612201030",
        "856 4#$uhttp://journal.example/5/2.pdf$qapplication/pdf$zПовний текст",
    ]


def test_a_deletion_has_the_number_that_koha_matches_on():
    assert unimarc(replace(WHOLE, hidden=True), "009", cataloguing=KOHA) == ["009 0123456789abcdef"]


@pytest.mark.parametrize(
    ("cataloguing", "count"),
    [
        (KOHA, 2),
        (with_profile(UKRAINIAN, "marcxml", "Koha"), 2),
        (with_profile(KOHA, "marc21", "marc21"), 1),
        (with_rules(profile="koha", marc21_profile="marc21-264"), 1),
    ],
)
def test_koha_brings_its_marc_21_twin_unless_another_profile_is_named(cataloguing, count):
    assert len(marc21(WHOLE, "653", cataloguing=cataloguing)) == count


def test_what_irbis_s_tables_drop_comes_again_in_fields_that_they_keep():
    assert unimarc(WHOLE, "300", "333", "610", "9", cataloguing=IRBIS) == [
        "300 ##$aВидавець: МК",
        "300 ##$aНазва з метаданих ресурсу",
        "300 ##$aІдентифікатор: 1135",
        "300 ##$aDOI: 10.1234/salt.5",
        "300 ##$aУмови використання: Ліцензія Creative Commons CC BY 4.0: "
        "https://creativecommons.org/licenses/by/4.0/",
        "300 ##$aНомер запису: (UA-MB)0123456789abcdef",
        "610 0#$aсіль",
        "610 0#$aчумаки",
        "951 ##$ihttp://journal.example/5/2$hhtml",
        "951 ##$ihttp://journal.example/5/2.pdf$tПовний текст$hpdf",
    ]


def test_an_article_in_irbis_text():
    assert [line for line in irbis(WHOLE) if not line.startswith("#300")] == [
        "#19: ^A6 DOI^B10.1234/salt.5",
        "#101: eng",
        "#102: UA",
        "#200: ^AThe salt roads^Etrade in the steppe^FA. B. Doe, Bob Roe^Gредактор Eve Poe",
        "#210: ^A[Львів]^CМК^D2019",
        "#230: ^AЕлектронні текстові дані (12 с.)",
        "#331: How salt travelled north.",
        "#463: ^CSteppe Studies^J2019^VТ. 5^H№ 2^S10-21",
        "#510: ^DСоляні шляхи^Zukr",
        "#606: ^ASalt trade^GUkraine^BHistory^H18th century",
        "#610: сіль",
        "#610: чумаки",
        "#675: 94(477)",
        "#700: ^ADoe^BA. B.",
        "#701: ^ARoe^BB.^GBob",
        "#702: ^APoe^BE.^GEve^4340 редактор",
        "#712: ^AМузей книги^CЛьвів^BВідділ рукописів^4650 видавець",
        "#900: ^Ta^B08",
        "#903: 0123456789abcdef",
        "#907: ^A20261220^BUA-MB",
        "#920: ASP",
        "#951: ^Ihttp://journal.example/5/2^Hhtml^520261220",
        "#951: ^Ihttp://journal.example/5/2.pdf^TПовний текст^Hpdf",
        "#963: ^I0317-8471",
        "*****",
        "",
    ]


def test_irbis_text_in_windows_1251_and_a_deletion():
    lines = irbis(replace(CHAPTER, hidden=True), encoding="cp1251")
    assert {"#920: PAZK", "#700: ^AГнатюк^BО. П.", "#300: Цей запис вилучено"} <= set(lines)


def test_initials_are_made_of_given_names():
    assert "#700: ^AРуссо^BЖ.-Ж.^GЖан-Жак" in irbis(record(person("creator", "Руссо, Жан-Жак")))


@pytest.mark.parametrize(("encoding", "line"), [("utf-8", "#200: ^Ax\u02c6B2"), ("cp1251", "#200: ^Ax**B2")])
def test_a_caret_opens_no_subfield(encoding, line):
    assert line in irbis(record(statement("title", "x^B2")), encoding=encoding)


@given(ODD_RECORDS)
def test_any_statements_give_one_record_of_irbis_text(one):
    for encoding in ("utf-8", "cp1251"):
        *fields, end, _ = irbis(one, encoding=encoding)
        assert end == "*****"
        assert all(re.fullmatch(r"#\d+: [^\r\n]+", line) for line in fields)


def test_a_library_s_own_profile_asks_for_a_field_a_value_and_changes_irbis_text():
    Path("own.toml").write_text('base = "ifla"\n[subject]\nkeywords = { each = "653 ##$a{value}" }')
    own = with_profile(UKRAINIAN, "unimarc", "own.toml")
    assert unimarc(CHAPTER, "65", cataloguing=own) == ["653 ##$aмлини", "653 ##$aПоділля"]
    Path("text.toml").write_text(
        'base = "IRBIS-text"\n[local]\nplace = "910 ##$a0$dWEB"\nkind = "060 ##$_10"'
    )
    assert {"#910: ^A0^DWEB", "#60: 10"} <= set(irbis(CHAPTER, with_profile(UKRAINIAN, "irbis", "text.toml")))
