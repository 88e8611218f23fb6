"""The language of a work, its title in that language, and titles in capitals."""

import pytest

from mappings.model import Description
from mappings.normal.casing import is_in_capitals, ordinary_case
from pipelines.choose import choose
from pipelines.normalise import normalise
from tests.pipelines.choose.test_choose import chosen
from tests.support.pages import UKRAINIAN, describe, metas, page
from tests.support.records import statement


def titles(found):
    return [(one.value, one.lang) for one in found.all("title")]


def test_an_items_language_beats_that_of_the_interface():
    tags = metas(("citation_title", "Maps of the county"), ("citation_language", "en"), ("DC.language", "en"))
    assert describe(page(tags, UKRAINIAN, lang="uk")).languages == ["eng"]


def test_a_labelled_row_beats_the_interface_and_its_text():
    found = chosen("rows language Latin", "html language de", "text language ger")
    assert (found.languages, "language" in found.review) == (["lat"], False)


def test_a_catalogued_title_tells_more_than_the_interface():
    assert chosen("coins title Історія повітових бібліотек", "html language de").languages == ["ukr"]


@pytest.mark.parametrize(
    ("title", "codes"),
    [
        ("Evening Bulletin, March 3, 1951", ["eng"]),
        ("Земські школи Полтавщини", ["ukr"]),
        ("Развитие земских школ", ["rus"]),
        ("Bericht über das Vereinsjahr", ["ger"]),
        ("水田の歴史について", ["jpn"]),
        ("XK-42", []),
    ],
)
def test_a_repositorys_record_gets_its_language_from_a_short_title(title, codes):
    record = Description(
        "https://a.example/1", "", (statement("title", title, "oai"),), evidence={"text": title}
    )
    assert choose(normalise(record), frozenset()).languages == codes


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            ["oai title Maps of the county", "oai title Мапи повітів", "oai language uk"],
            [("Мапи повітів", None), ("Maps of the county", "en")],
        ),
        (
            [
                "citation title Мапи повітів",
                "dc title.alternative Maps of the county",
                "citation language en",
            ],
            [("Maps of the county", None), ("Мапи повітів", "uk")],
        ),
        (
            ["dc title Maps of the county = Karten und Pläne", "dc language de"],
            [("Karten und Pläne", None), ("Maps of the county", "en")],
        ),
        (["dc title Maps of the county", "dc language uk"], [("Maps of the county", None)]),
        (["dc title Speed = distance over time"], [("Speed = distance over time", None)]),
    ],
)
def test_the_title_proper_is_in_the_works_language(rows, expected):
    assert titles(chosen(*rows)) == expected


def test_marked_titles_in_one_script_are_told_by_their_marks():
    first, second = (
        statement("title", text, "oai", lang=tag) for text, tag in (("Solos", "pt"), ("Suelos", "es"))
    )
    assert titles(chosen("oai language es", first=first, second=second)) == [
        ("Suelos", "es"),
        ("Solos", "pt"),
    ]


@pytest.mark.parametrize(
    ("title", "language", "texts", "expected"),
    [
        ("РОЗВИТОК ОСВІТИ УКРАЇНИ У ХІХ СТОЛІТТІ", "ukr", [], "Розвиток освіти України у ХІХ столітті"),
        ("ЛИСТИ І. ФРАНКА ДО ЛЬВОВА", "ukr", [], "Листи І. Франка до Львова"),
        ("ИСТОРИЯ МОСКВЫ. ЧАСТЬ ВТОРАЯ", "rus", [], "История Москвы. Часть вторая"),
        ("DNA REPAIR IN PLANTS OF UKRAINE", "eng", [], "DNA repair in plants of Ukraine"),
        (
            "МЛИНИ ЗАБРОДДЯ",
            "ukr",
            ["Описано старі млини села Заброддя та їхніх власників."],
            "Млини Заброддя",
        ),
        ("МЛИНИ ЗАБРОДДЯ", "ukr", [], None),
        ("ПОРТИ ЧОРНОГО МОРЯ", "ukr", [], None),
        ("DAS LEBEN DER MÜLLER", "ger", [], None),
    ],
)
def test_capitals_become_ordinary_case_unless_a_name_may_be_spoilt(title, language, texts, expected):
    assert ordinary_case(title, language, texts) == expected


@pytest.mark.parametrize("text", ["NATO", "UNESCO and the EU", "ДСТУ ГОСТ 7.1", "Soils"])
def test_acronyms_are_no_title_in_capitals(text):
    assert not is_in_capitals(text)


def test_the_pages_own_spelling_comes_first_and_the_capitals_are_kept():
    title = chosen(
        "citation title DAS LEBEN DER MÜLLER", "html title Das Leben der Müller | Archiv"
    ).main_title
    assert (title.value, title.raw) == ("Das Leben der Müller", "DAS LEBEN DER MÜLLER")
