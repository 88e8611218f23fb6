"""What a record has besides its title, names and date, in each MARC format and on the card."""

from dataclasses import replace
from datetime import timedelta

import pytest

from mappings.marc.titles import split_title
from tests.support.catalogue import (
    ARTICLE,
    ENGLISH,
    UKRAINIAN,
    body,
    judged,
    marc21,
    person,
    unimarc,
    with_rules,
    written,
)
from tests.support.records import MOMENT, record, statement

THESIS = record(
    statement("publisher", "Колесо", kind="body", place="Київ ; Львів"),
    statement("description.audience", "adolescent", scheme="marctarget"),
    statement("type", "Text.Thesis.Doctoral"),
    statement("type.government", "national", scheme="marcgt"),
    statement("relation.series", "Праці кафедри"),
    statement("relation.series", "0317-8471", scheme="ISSN"),
    statement("relation.seriesNumber", "вип. 4"),
    title="Соляні шляхи",
    date="2021",
    description_edition="2-ге вид.",
    description_degree="PhD",
    description_institution="Степовий університет",
    description_note="З додатками",
)
SUGGESTED = record(
    statement("subject", "94(477)", "suggested", scheme="UDC", confidence=0.91),
    statement("subject", "сіль", "suggested", confidence=0.85),
    statement("subject", "33", "suggested", scheme="UDC", confidence=0.4),
    title="Соляні шляхи",
    subject="чумаки",
)
SUGGESTING = with_rules(UKRAINIAN, suggestions_above=0.8)


def card(one, cataloguing=UKRAINIAN):
    return " ".join(written("card", [one], cataloguing).decode().split())


def test_edition_series_thesis_and_audience_in_unimarc():
    assert unimarc(THESIS, "100", "205", "210", "225", "3", "608") == [
        "100 ##$a20261220d2021####e##a0ukry50######ca",
        "205 ##$a2-ге вид.",
        "210 ##$aКиїв$aЛьвів$cКолесо$d2021",
        "225 1#$aПраці кафедри$x0317-8471$vвип. 4",
        "300 ##$aНазва з метаданих ресурсу",
        "300 ##$aЗ додатками",
        "328 #1$aДисертація (PhD) — Степовий університет, 2021",
        "333 ##$aАудиторія: Для юнацтва",
        "608 ##$aДисертація на здобуття наукового ступеня$2Dublin Core",
    ]


def test_the_same_in_marc_21():
    assert marc21(THESIS, "008", "25", "26", "49", "50", "52", "7") == [
        "008 261220s2021####xx#||||dom###f|||#||und#d",
        "250 ##$a2-ге вид.",
        "260 ##$aКиїв ;$aЛьвів :$bКолесо,$c2021.",
        "490 0#$aПраці кафедри,$x0317-8471 ;$vвип. 4",
        "500 ##$aЗ додатками.",
        "502 ##$bPhD$cСтеповий університет$d2021.",
        "521 ##$aAdolescents.",
    ]


@pytest.mark.parametrize(
    ("publisher", "note"),
    [("Steppe University", "Thesis — Steppe University"), ("Steppe University Press", "Thesis")],
)
def test_a_university_that_publishes_a_thesis_is_its_institution(publisher, note):
    one = record(body("publisher", publisher), type="Text.Thesis")
    assert unimarc(one, "328", cataloguing=ENGLISH) == [f"328 #1$a{note}"]


def test_an_audience_in_words_is_coded():
    assert marc21(record(description_audience="Для юнацтва."), "008")[0][26] == "d"


def test_an_extent_tells_of_illustrations():
    assert marc21(record(format_extent="120 с. : іл."), "008")[0][22:26] == "a###"


def test_the_same_on_the_card():
    assert card(THESIS).startswith(
        "Соляні шляхи [Електронний ресурс]. — 2-ге вид. — Електронні текстові дані. — Київ ; Львів : Колесо, "
        "2021. — (Праці кафедри, ISSN 0317-8471 ; вип. 4). — Дисертація (PhD) — Степовий"
    )


@pytest.mark.parametrize(
    ("statements", "field", "printed"),
    [
        ([], "$d2003", "[Б. м. : б. в.], 2003"),
        ([body("publisher", "Колесо")], "$cКолесо$d2003", "[Б. м.] : Колесо, 2003"),
        ([statement("publisher.place", "Суми")], "$aСуми$d2003", "Суми : [б. в.], 2003"),
        (
            [body("publisher", "А", place="Суми"), body("publisher", "Б", place="Суми")],
            "$aСуми$cА$cБ$d2003",
            "Суми : А : Б, 2003",
        ),
        (
            [body("publisher", "А", place="Суми"), body("publisher", "Б", place="Львів")],
            "$aСуми$cА$aЛьвів$cБ$d2003",
            "Суми : А ; Львів : Б, 2003",
        ),
    ],
)
def test_places_and_publishers(statements, field, printed):
    one = record(*statements, title="Мапи", date="2003")
    assert unimarc(one, "210", "7") == [f"210 ##{field}"]
    assert f"— {printed}. —" in card(one)


@pytest.mark.parametrize(
    ("values", "fields", "printed"),
    [
        (
            {"relation_isPartOf": "Вісник", "relation_issue": "2"},
            ["461 #0$12001#$aВісник", "463 #0$12001#$a№ 2$1210##$d2003"],
            "// Вісник. — 2003. — № 2. —",
        ),
        (
            {"relation_isPartOf": "Вісник", "relation_pages": "5-9"},
            ["461 #0$12001#$aВісник", "463 #0$12001#$a2003$vС. 5-9$1210##$d2003"],
            "// Вісник. — 2003. — С. 5-9. —",
        ),
        (
            {"relation_isPartOf": "Збірник", "relation_pages": "5-9", "type": "Text.Article.Chapter"},
            ["463 #0$12001#$aЗбірник$vС. 5-9$1210##$d2003"],
            "// Збірник. — [Б. м. : б. в.], 2003. — С. 5-9. —",
        ),
    ],
)
def test_hosts(values, fields, printed):
    one = record(title="Мапи", date="2003", **values)
    assert unimarc(one, "4") == fields
    assert printed in card(one)


@pytest.mark.parametrize(
    ("source", "is_kept"),
    [
        ("Steppe Studies 2019, Vol. 5", False),
        ("Doe A. Salt // Steppe Studies", False),
        ("ISSN 0317-8471", False),
        ("A lecture given for the friends of Steppe Studies", True),
    ],
)
def test_a_source_that_names_the_host_again_is_left_out(source, is_kept):
    statements = (*ARTICLE.description.statements, statement("source", source))
    assert bool(unimarc(record(*statements), "324")) == is_kept


@pytest.mark.parametrize(
    ("name", "field"),
    [
        ("Steppe University. Department of Maps", "02$aSteppe University$bDepartment of Maps"),
        ("Steppe University, Faculty of Law", "02$aSteppe University$bFaculty of Law"),
        ("НАН України. Інститут історії. Відділ карт", "02$aНАН України$bІнститут історії$bВідділ карт"),
        ("Україна. Верховна Рада", "01$aУкраїна$bВерховна Рада"),
        ("Ohio. Salt Commission", "01$aOhio$bSalt Commission"),
        ("WSC (World Salt Council)", "02$aWSC (World Salt Council)"),
        ("Музей книги (Львів)", "02$aМузей книги$cЛьвів"),
        ("World Salt Council (WSC)", "02$aWorld Salt Council (WSC)"),
        ("Бібліотека ім. акад. В. Лугового", "02$aБібліотека ім. акад. В. Лугового"),
        ("Харк. Нац. ун-т", "02$aХарк. Нац. ун-т"),
        ("St. Anne College", "02$aSt. Anne College"),
        ("U.S. Salt Office", "02$aU.S. Salt Office"),
        ("Museum, Library and Archive Council", "02$aMuseum, Library and Archive Council"),
        ("Товариство «Сіль. Степ»", "02$aТовариство «Сіль. Степ»"),
        ("«Сіль», конференція (3 ; 2016 ; Бахмут)", "12$a«Сіль», конференція$d3$f2016$eБахмут"),
        ("Salt Symposium (9th : 2009 : Lyon, France)", "12$aSalt Symposium$d9th$f2009$eLyon, France"),
        (
            "IV Міжнародна конференція «Сіль» (Бахмут, 2016)",
            "12$aМіжнародна конференція «Сіль»$dIV$f2016$eБахмут",
        ),
        ("Salt Congress, Lyon, 2009", "12$aSalt Congress$f2009$eLyon"),
        ("Library of Congress", "02$aLibrary of Congress"),
    ],
)
def test_a_body_with_no_authority_record_gets_its_subfields(name, field):
    assert unimarc(record(body("creator", name)), "7") == [f"710 {field}$4070"]


def test_a_meeting_and_years_of_life_in_marc_21():
    one = record(
        person("creator", "Doe, Ann", dates="1802-1885"), body("creator", "Salt Forum (2; 2016; Lviv)")
    )
    assert marc21(one, "1", "7") == [
        "100 1#$aDoe, Ann,$d1802-1885,$eauthor.",
        "711 2#$aSalt Forum$n(2 :$d2016 :$cLviv),$jauthor.",
    ]
    assert unimarc(one, "700") == ["700 #1$aDoe$bAnn$f1802-1885$4070"]
    assert card(one).startswith("Doe, Ann (1802-1885).")


@pytest.mark.parametrize(
    ("title", "proper"),
    [
        ("Data from: Salt in the steppe", None),
        ("Correction: Salt in the steppe", None),
        ("Розділ 5: Сіль", None),
        ("Мер: Міст відкриють у травні", None),
        ("Data from: Salt roads: A survey", "Data from: Salt roads"),
        ("Salt: A history", "Salt"),
        ("Сіль: нарис", "Сіль"),
        ("Сіль : Нарис", "Сіль"),
        ("Salt roads: Trade in the steppe", "Salt roads"),
    ],
)
def test_a_title_is_split_only_where_a_subtitle_is_evident(title, proper):
    assert split_title(title).proper == (proper or title)


@pytest.mark.parametrize(
    ("formats", "file", "types"),
    [
        (
            [("text/html", "http"), ("application/pdf", "dc")],
            "http://lib.example/get/7",
            ["text/html", "application/pdf"],
        ),
        ([("application/pdf", "oai")], "http://lib.example/get/7", ["application/pdf"]),
        (
            [("text/html", "http"), ("application/pdf", "dc")],
            "http://lib.example/7.djvu",
            ["text/html", "image/vnd.djvu"],
        ),
    ],
)
def test_each_address_has_its_own_media_type(formats, file, types):
    stated = [statement("format", value, origin, scheme="IMT") for value, origin in formats]
    lines = unimarc(record(*stated, statement("identifier.fullText", file, scheme="URL")), "856")
    assert [line.partition("$q")[2].partition("$")[0] for line in lines if "$q" in line] == types
    assert types[-1] in lines[-1]


def test_a_licence_is_named_once_and_in_words():
    one = record(rights=["CC BY-NC 4.0", "https://creativecommons.org/licenses/by-nc/4.0/"])
    assert unimarc(one, "333") == ["333 ##$aЛіцензія Creative Commons CC BY-NC 4.0"]


def test_a_deletion_is_later_than_the_record_that_it_deletes():
    hidden = replace(ARTICLE, hidden=True, touched=MOMENT + timedelta(days=1))
    assert unimarc(hidden, "005") == marc21(hidden, "005") == ["005 20261221103000.0"]


def test_suggestions_above_the_score_are_marked_as_machine_made():
    assert marc21(SUGGESTED, "08", "6", "88", cataloguing=SUGGESTING) == [
        r"080 ##$81\p$a94(477)",
        "653 ##$aчумаки",
        r"653 ##$82\p$aсіль",
        r"883 0#$81\p$adc-harvester$c0.91$qUA-MB",
        r"883 0#$82\p$adc-harvester$c0.85$qUA-MB",
    ]
    assert unimarc(SUGGESTED, "675", "830", cataloguing=SUGGESTING) == [
        "675 ##$a94(477)",
        "830 ##$aВизначено автоматично: УДК 94(477) (0.91)",
        "830 ##$aВизначено автоматично: сіль (0.85)",
    ]
    assert card(SUGGESTED, SUGGESTING).startswith("УДК 94(477) [визначено автоматично]")


@pytest.mark.parametrize(
    ("name", "mark"),
    [
        ("turtle", "prov:SoftwareAgent"),
        ("csv", "[визначено автоматично]"),
        ("irbis", "Визначено автоматично"),
        ("oai-dc", None),
        ("ris", None),
        ("bibtex", None),
        ("html-meta", None),
    ],
)
def test_a_format_marks_a_suggestion_or_leaves_it_out(name, mark):
    text = written(name, [SUGGESTED], SUGGESTING).decode()
    assert mark in text if mark else "94(477)" not in text and "сіль" not in text
    assert "94(477)" not in written(name, [SUGGESTED], ENGLISH).decode()


@pytest.mark.parametrize("profile", ["marc21", "koha"])
def test_the_validators_take_these_fields(profile):
    data = written("marc21", [THESIS, SUGGESTED], with_rules(marc21_profile=profile, suggestions_above=0.8))
    assert judged(data, "marclint", "libmarc-lint-perl", "--quiet", "--nostats") == ""
    assert judged(data, "marcvalidate", "libmarc-schema-perl") == ""
