from dataclasses import replace
from datetime import timedelta

import pymarc
import pytest

from mappings.marc.unimarc import unimarc_bytes
from tests.support.catalogue import (
    ARTICLE,
    CHAPTER,
    ENGLISH,
    FORUM,
    MUSEUM,
    UKRAINIAN,
    body,
    language,
    person,
    unimarc,
    with_rules,
)
from tests.support.records import MOMENT, record, statement

CHAPTER_FIELDS = """\
001 http://lib.example/mlyny/2.html
005 20261220103000.0
035 ##$a(UA-MB)0123456789abcdef
100 ##$a20261220j20040307|||u0ukry50######ca
101 0#$aukr
135 ##$adrunu---uuuuu
200 1#$aМлини на Південному Бузі$bЕлектронний ресурс$fО. П. Гнатюк
210 ##$cВінницька міська бібліотека$d2004
230 ##$aЕлектронні текстові дані
300 ##$aНазва з метаданих ресурсу
300 ##$aМісцевість: Україна--Вінниця
300 ##$aКоординати часові: XIX ст.
324 ##$aО. П. Гнатюк, Млини Поділля, 1928
330 ##$aРозділ із книжки про водяні млини.
333 ##$a© Вінницька міська бібліотека
336 ##$atext/html
461 #0$18564#$uhttp://lib.example/mlyny/
608 ##$aТекст$2Dublin Core
610 0#$aмлини$aПоділля
700 #1$aГнатюк$bО. П.$4070
702 #1$aЛисенко$bІ. В.
801 #0$aUA$bUA-MB$c20261220
856 4#$uhttp://lib.example/mlyny/2.html$qtext/html$e202612201030""".splitlines()


def coded(one, **options):
    return unimarc(one, "100", **options)[0].removeprefix("100 ##$a")


def test_a_whole_record():
    assert unimarc(CHAPTER) == ["LDR 01266nam##22003013i#450#", *CHAPTER_FIELDS]


def test_windows_1251_differs_only_in_its_declared_character_set():
    expected = [line.replace("ukry50######", "ukry0189####") for line in CHAPTER_FIELDS]
    assert unimarc(CHAPTER, encoding="cp1251")[1:] == expected


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
def test_the_bytes_are_that_record(encoding):
    data, warnings = unimarc_bytes(CHAPTER, UKRAINIAN, encoding)
    read = pymarc.Record(data, to_unicode=False)
    assert read["200"]["a"].decode(encoding) == "Млини на Південному Бузі"
    assert f"LDR {data[:24].decode().replace(' ', '#')}" == unimarc(CHAPTER, encoding=encoding)[0]
    assert warnings == []


def test_an_article_keeps_its_journal_and_its_identifiers():
    assert unimarc(ARTICLE, "017", "102", "2", "4", "5", "60", "675", "7", "856") == [
        "017 70$a10.1234/salt.5$2doi",
        "102 ##$aUA",
        "200 1#$aThe salt roads$bЕлектронний ресурс$etrade in the steppe"
        "$fA. B. Doe, Bob Roe$gредактор Eve Poe",
        "210 ##$a[Львів]$cМК$d2019",
        "230 ##$aЕлектронні текстові дані (12 с.)",
        "461 #0$1011##$a0317-8471$12001#$aSteppe Studies",
        "463 #0$12001#$aТ. 5, № 2$vС. 10-21$1210##$d2019",
        "510 1#$aСоляні шляхи$zukr",
        "606 ##$aSalt trade$yUkraine$xHistory$z18th century$2lc",
        "608 ##$aСтаття$2Dublin Core",
        "675 ##$a94(477)",
        "701 #1$aDoe$bA. B.$ohttps://orcid.org/0000-0002-1825-0097$4070",
        "701 #1$aRoe$bBob$4070",
        "702 #1$aPoe$bEve$4340",
        "712 02$aМузей книги$cЛьвів$bВідділ рукописів$30000042$4650",
        "856 4#$uhttp://journal.example/5/2$qtext/html$e202612201030",
        "856 4#$uhttp://journal.example/5/2.pdf$qapplication/pdf$zПовний текст",
        "856 4#$uhttps://creativecommons.org/licenses/by/4.0/$zУмови використання",
    ]


@pytest.mark.parametrize(
    ("one", "codes"),
    [
        (record(), "nam"),
        (replace(record(), revision=2), "cam"),
        (replace(record(), revision=2, status="withdrawn"), "dam"),
        (replace(record(), hidden=True), "dam"),
        (replace(record(), status="unreachable"), "nam"),
        (record(type="Image.Photograph"), "nkm"),
        (record(type=["Image", "Image.Moving.Film"]), "ngm"),
        (record(type="Sound"), "nim"),
        (record(type=["leaflet", "Dataset"]), "nlm"),
        (record(type="Text.Homepage.Personal"), "nai"),
        (record(type="Text.Serial.Journal"), "nas"),
        (record(type="Collection"), "nac"),
        (record(type="Text.Article"), "nam"),
        (record(type="Text.Article", relation_isPartOf="Steppe Studies"), "naa"),
        (ARTICLE, "naa"),
    ],
)
def test_the_leader(one, codes):
    assert unimarc(one)[0][9:14] == f"{codes}##"


def test_a_change_moves_005_and_not_the_date_entered():
    later = replace(CHAPTER, changed=MOMENT + timedelta(days=40), touched=MOMENT + timedelta(days=50))
    assert set(unimarc(later)) - set(unimarc(CHAPTER)) == {"005 20270129103000.0"}


@pytest.mark.parametrize(
    ("values", "codes", "imprint"),
    [
        ({"date": "2003"}, "d2003####", "$d2003"),
        ({"date": "2003-02"}, "j200302##", "$d2003"),
        ({"date": "2003-02-05T00:30+02:00"}, "j20030205", "$d2003"),
        ({"date": "2003-02-31"}, "j200302##", "$d2003"),
        ({"date": "0950"}, "d0950####", "$d950"),
        ({"date": "199X"}, "f19901999", "$d[199-]"),
        ({"date": "2007?"}, "d2007####", "$d[2007?]"),
        ({"date": "2000~"}, "d2000####", "$d[близько 2000]"),
        ({"date": "[1963..1966]"}, "f19631966", "$d[між 1963 і 1966]"),
        ({"date": "1990/1995"}, "g19901995", "$d1990-1995"),
        ({"date": "1999-01-23/1999-08-12"}, "d1999####", "$d1999"),
        ({"date": "1974/.."}, "g19749999", "$d1974-"),
        ({"date": "../1995"}, "u########", "$d[не пізніше 1995]"),
        ({"date_dateCopyrighted": "1999"}, "d1999####", "$d© 1999"),
        ({"date_issued": "2003", "date_created": "1897-05"}, "d2003####", "$d2003$h1897"),
        ({"date": "2003", "type": "Text.Homepage"}, "a20039999", "$d2003-"),
        ({"date": "1990/1995", "type": "Text.Serial"}, "b19901995", "$d1990-1995"),
        ({"date_valid": "2003", "date_modified": "2001"}, "u########", None),
        ({"date": "some day"}, "u########", None),
    ],
)
def test_dates(values, codes, imprint):
    one = record(**values)
    assert coded(one)[8:17] == codes
    assert unimarc(one, "210") == ([f"210 ##{imprint}"] if imprint else [])


@pytest.mark.parametrize(
    ("title", "script"),
    [("Maps", "ba"), ("IT у бібліотеці", "ca"), ("Χάρτες", "ga"), ("خرائط", "fa"), ("מפות", "ha"),
     ("地图", "ea"), ("რუკები", "zz"), ("1984", "ba")],
)  # fmt: skip
def test_the_script_of_the_title(title, script):
    assert coded(record(title=title))[34:] == script


@pytest.mark.parametrize(
    ("title", "subfields"),
    [
        ("Міські установи.", "$aМіські установи$bElectronic resource"),
        ("Поділля у XIX ст.", "$aПоділля у XIX ст.$bElectronic resource"),
        ("І так далі...", "$aІ так далі...$bElectronic resource"),
        ("Maps : an atlas: part 1", "$aMaps$bElectronic resource$ean atlas: part 1"),
        ("News at 10:30", "$aNews at 10:30$bElectronic resource"),
        ("Форум «Книга: завтра»", "$aФорум «Книга: завтра»$bElectronic resource"),
    ],
)
def test_the_title_proper(title, subfields):
    assert unimarc(record(title=title), "200", cataloguing=ENGLISH) == [f"200 1#{subfields}"]


def test_a_record_that_knows_nothing_but_its_address():
    assert unimarc(record(), "101", "2", "3", "8", cataloguing=ENGLISH) == [
        "101 0#$aund",
        "200 1#$a[Untitled resource]$bElectronic resource",
        "230 ##$aElectronic text data",
        "300 ##$aTitle supplied",
        "801 #0$bDCH$c20261220",
        "856 4#$uhttp://lib.example/a",
    ]


def test_words_are_in_the_language_of_cataloguing():
    russian = replace(UKRAINIAN, agency=replace(UKRAINIAN.agency, language="rus"))
    one = record(statement("title", "Карти", "html"), type="Text.Thesis.Masters")
    assert coded(one, cataloguing=russian)[22:26] == "rusy"
    assert unimarc(one, "300", "608", cataloguing=russian) == [
        "300 ##$aЗаглавие с экрана",
        "608 ##$aМагистерская работа$2Dublin Core",
    ]


@pytest.mark.parametrize(
    ("names", "fields"),
    [
        ([person("creator", "Homer")], ["700 #0$aHomer$4070"]),
        ([person("creator", "King, M. L., Jr., 1929-1968")], ["700 #1$aKing$bM. L.$cJr.$f1929-1968$4070"]),
        ([body("creator", "Senate")], ["710 02$aSenate$4070"]),
        ([body("creator", "A"), body("creator", "B")], ["711 02$aA$4070", "711 02$aB$4070"]),
        ([body("creator", "A"), person("creator", "Doe, J.")], ["700 #1$aDoe$bJ.$4070", "711 02$aA$4070"]),
        ([statement("creator", "Kobzar", kind="unknown")], ["730 0#$aKobzar$4070"]),
        ([body("creator", "ФВ", heading=FORUM)], ["710 12$aФорум видавців$d2$f2003$eЛьвів$30000043$4070"]),
        ([person("contributor", "Doe, J.", role="translator")], ["702 #1$aDoe$bJ.$4730"]),
        ([body("contributor", "A", role="binder")], ["712 02$aA$4570"]),
        ([body("publisher", "A")], []),
        (
            [body("creator", "МК", heading=MUSEUM), body("publisher", "Музей", heading=MUSEUM)],
            ["710 02$aМузей книги$cЛьвів$bВідділ рукописів$30000042$4070$4650"],
        ),
    ],
)
def test_access_points(names, fields):
    assert unimarc(record(*names), "7") == fields


def test_a_long_list_of_authors_is_cut_in_200_only():
    one = record(*(person("creator", f"N{number}, A.") for number in range(11)), title="T")
    assert unimarc(one, "200")[0].endswith("$fA. N0, A. N1, A. N2 [та ін.]")
    assert len(unimarc(one, "701")) == 11


@pytest.mark.parametrize(
    ("name", "value", "scheme", "field"),
    [
        ("subject", "Asthma/therapy", "MeSH", "606 ##$aAsthma$xtherapy$2mesh"),
        ("subject", "Watermills", "AAT", "606 ##$aWatermills$2AAT"),
        ("subject", "947.7", "DDC", "676 ##$a947.7"),
        ("subject", "DK508", "LCC", "680 ##$aDK508"),
        ("subject", "63.3", "BBK", "686 ##$a63.3$2rubbk"),
        ("subject", "Т3(4Укр)", "TBK", "686 ##$aТ3(4Укр)$2TBK"),
        ("subject", "mills", "keywords", "610 0#$amills"),
        ("subject", "mills", "topic", "606 ##$amills$2topic"),
        ("description.tableOfContents", "One; Two", None, "327 1#$aOne; Two"),
        ("description.unheardOf", "A note", None, "330 ##$aA note"),
        ("type", "leaflet", None, "608 ##$aleaflet"),
        ("identifier", "978-3-16-148410-0", "ISBN", "010 ##$a978-3-16-148410-0"),
        ("identifier", "978-3-16-148410-1", "ISBN", "010 ##$z978-3-16-148410-1"),
        ("identifier", "0317-8472", "ISSN", "011 ##$z0317-8472"),
        ("identifier", "123/45", "Handle", "017 70$a123/45$2hdl"),
        ("identifier", "GB99Y3740", "BNB", "020 ##$aGB$bGB99Y3740"),
        ("identifier", "inv. 12", None, "035 ##$ainv. 12"),
        ("identifier", "ftp://mirror.example/a", "URL", "856 1#$uftp://mirror.example/a"),
        ("language", "суржик", None, "300 ##$aМова: суржик"),
        ("date", "some day", None, "300 ##$aДата: some day"),
        ("date.valid", "2003", None, "300 ##$aДійсно до 2003"),
        ("date.valid", "1999/2003", None, "300 ##$aДійсно з 1999 до 2003"),
        ("relation.hasPart", "978-3-16-148410-0", "ISBN", "463 #0$1010##$a978-3-16-148410-0"),
        ("relation.hasVersion", "0317-8471", "ISSN", "451 #0$1011##$a0317-8471"),
        ("relation.isFormatOf", "10.1/x", "DOI", "452 #0$18564#$uhttps://doi.org/10.1/x"),
        ("relation.replaces", "http://a.example/", "URL", "432 #0$18564#$uhttp://a.example/"),
        ("relation.isReplacedBy", "http://a.example/", "URL", "442 #0$18564#$uhttp://a.example/"),
        ("relation.references", "http://a.example/", "URL", "488 #0$18564#$uhttp://a.example/"),
        ("relation", "A companion", None, "300 ##$aВідношення: A companion"),
        ("relation.isPartOf", "A journal", None, "461 #0$12001#$aA journal"),
        ("relation.pages", "5-9", None, "300 ##$aОпубліковано в: с. 5-9"),
    ],
)
def test_a_statement_adds_its_field(name, value, scheme, field):
    added = set(unimarc(record(statement(name, value, scheme=scheme)))[1:]) - set(unimarc(record()))
    assert added == {field}


def test_a_link_begins_with_its_title():
    one = record(statement("relation.hasPart", "Chapter 1", uri="http://lib.example/1"))
    assert unimarc(one, "4") == ["463 #0$12001#$aChapter 1$18564#$uhttp://lib.example/1"]


def test_sources_languages_variant_titles_and_the_topic():
    one = record(language("ukr"), language("pol"), source=["A", "B"], title=["One", "Two"])
    assert unimarc(replace(one, topic="Краєзнавство"), "101", "324", "5", "6") == [
        "101 0#$aukr$apol",
        "324 ##$aA ; B",
        "517 1#$aTwo",
        "615 ##$aКраєзнавство",
    ]


def test_the_ifla_profile_differs_in_rights_and_the_source_of_the_title():
    ifla = unimarc(CHAPTER, cataloguing=with_rules(UKRAINIAN, profile="ifla"))
    assert sorted(set(ifla) ^ set(unimarc(CHAPTER))) == [
        "300 ##$aНазва з метаданих ресурсу",
        "304 ##$aНазва з метаданих ресурсу",
        "333 ##$a© Вінницька міська бібліотека",
        "371 1#$a© Вінницька міська бібліотека",
    ]


@pytest.mark.parametrize(
    ("title", "nearest"),
    [("Памʼять", "Пам'ять"), ("Café Łódź", "Cafe Lodz"), ("Вѣстникъ", "Вестникъ"), ("за\u0301мок", "замок"),
     ("и\u0306од", "йод"), ("Қазақ", "Казак"), ("Straße 📚", "Strasse ?")],
)  # fmt: skip
def test_windows_1251_takes_the_nearest_character_and_says_so(title, nearest):
    one = record(title=title)
    assert unimarc(one, "200", encoding="cp1251")[0].startswith(f"200 1#$a{nearest}$b")
    assert (coded(one, encoding="cp1251")[21], coded(one)[21]) == ("1", "0")
    assert unimarc_bytes(one, UKRAINIAN, "cp1251")[1] == [
        "title: characters that cp1251 lacks are replaced in 200"
    ]
