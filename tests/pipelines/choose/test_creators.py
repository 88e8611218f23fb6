"""Whose name is inverted, which names are one author, and which list is believed."""

import pytest

from tests.pipelines.choose.test_choose import chosen
from tests.support.pages import ENGLISH, describe, metas, page, values
from tests.support.records import statement


def named(found):
    return [(one.value, one.kind) for one in found.all("creator")]


def story(head="", below="", after=""):
    return describe(page(head, f"<h1>River charts</h1>{below}{ENGLISH * 2}{after}"))


@pytest.mark.parametrize(
    ("row", "name"),
    [
        ("json-ld creator Cook Better", ("Cook Better", "unknown")),
        ("text creator Zur Übersicht", ("Zur Übersicht", "unknown")),
        ("dc creator Harbour Ferries Timetable", ("Harbour Ferries Timetable", "body")),
        ("citation creator Coastal Erosion Watchers", ("Coastal Erosion Watchers", "body")),
        ("dc creator Norway, Coastal Rescue Headquarters", ("Norway, Coastal Rescue Headquarters", "body")),
        ("dc creator Kenya, Wildlife Protection", ("Kenya, Wildlife Protection", "body")),
        ("dc creator UK DFT, RSU", ("UK DFT, RSU", "unknown")),
        ("citation creator Zukhra Ambarwati", ("Ambarwati, Zukhra", "person")),
        ("html creator Ottilie Brandvold", ("Brandvold, Ottilie", "person")),
        ("text creator Зореслав Ґудзь", ("Ґудзь, Зореслав", "person")),
    ],
)
def test_a_name_is_inverted_only_on_evidence(row, name):
    assert named(chosen(row)) == [name]


def test_an_orcid_vouches_for_any_name():
    orcid = "https://orcid.org/0000-0002-1825-0097"
    assert chosen(name=statement("creator", "Rainy Meadowlark", "dc", uri=orcid)).creators == [
        "Meadowlark, Rainy"
    ]


def test_another_tag_may_know_that_it_is_a_body():
    found = chosen(
        "citation creator Marina Nord", other=statement("creator", "Marina Nord", "json-ld", kind="body")
    )
    assert named(found) == [("Marina Nord", "body")]


def test_the_holder_of_the_copyright_is_not_taken_for_a_person():
    found = story(metas(("author", "Linden Forum Nord")), after="<footer>© 2020 Linden Forum Nord</footer>")
    assert "person" not in [kind for _, kind in named(found)]


def test_a_stated_family_name_decides_where_a_name_is_cut():
    assert chosen("citation creator Eva Holm Dahl", "json-ld creator Holm Dahl, Eva").creators == [
        "Holm Dahl, Eva"
    ]


@pytest.mark.parametrize(
    ("title", "names", "kept"),
    [
        ("Мапи повітів", "Шевчук, Микола Іванович; Шевчук, Николай Иванович", ["Шевчук, Микола Іванович"]),
        ("Карты уездов и их авторы", "Біленко, І. П.; Биленко, И. П.", ["Биленко, И. П."]),
        ("Мапи повітів", "Шевчук, Ігор; Shevchuk, Ihor", ["Шевчук, Ігор"]),
        ("County maps", "Шевчук, Ігор; Shevchuk, Ihor", ["Shevchuk, Ihor"]),
        ("Χάρτες της επαρχίας", "Παπάς, Νίκος; Papas, Nikos", ["Παπάς, Νίκος"]),
        ("Мапи повітів", "Шевчук, Ігор; Шевчук, Андрей", ["Шевчук, Ігор", "Шевчук, Андрей"]),
        ("Мапи повітів", "Шевчук, Ігор; Doe, Ann", ["Шевчук, Ігор", "Doe, Ann"]),
    ],
)
def test_one_author_in_two_languages_is_one(title, names, kept):
    assert chosen(f"oai title {title}", f"oai creator {names}").creators == kept


def test_affiliations_are_neither_creators_nor_contributors():
    found = chosen(
        "oai creator Doe, Ann",
        "oai creator Steppe University",
        "oai creator Soil Survey Group",
        "oai contributor Faculty of Geography, Steppe University",
        "oai contributor Steppe Foundation",
    )
    assert (found.creators, values(found, "contributor")) == (
        ["Doe, Ann", "Soil Survey Group"],
        ["Steppe Foundation"],
    )


def test_a_body_that_its_tag_declares_an_author_stays():
    tags = metas(("DC.Creator", "Doe, Ann"), ("DC.Creator.CorporateName", "Steppe University"))
    assert story(tags).creators == ["Doe, Ann", "Steppe University"]


@pytest.mark.parametrize(("term", "editors"), [("Text.Article", []), ("Text.Monograph", ["Roe, Bob"])])
def test_a_sites_editor_is_no_contributor_to_its_articles(term, editors):
    assert (
        values(chosen(f"json-ld type {term}", "json-ld contributor.editor Bob Roe"), "contributor") == editors
    )


def test_a_mailbox_in_place_of_an_author_is_worth_a_look_unless_another_tag_names_one():
    assert "creator" in chosen("dc creator desk@lib.example").review
    assert "creator" not in chosen("dc creator desk@lib.example", "citation creator Doe, Ann").review


def test_a_tag_and_a_byline_that_agree_need_no_look():
    found = story(metas(("author", "Ann Doe")), "<p>By Ann Doe</p>")
    assert (found.creators, found.review) == (["Doe, Ann"], ())


def test_a_byline_beats_an_account_that_the_page_does_not_show():
    found = story(metas(("author", "Bob Roe")), "<p>By Ann Doe</p>")
    assert (found.creators, found.review) == (["Doe, Ann"], ("creator",))
    assert [[one.value for one in names] for names in found.alternatives("creator")] == [["Roe, Bob"]]


def test_the_longer_list_of_the_same_people_wins():
    assert story(metas(("author", "Ann Doe")), "<p>By Ann Doe and Bob Roe</p>").creators == [
        "Doe, Ann",
        "Roe, Bob",
    ]


@pytest.mark.parametrize("author", ["Town Library", "Pixel Forge Ltd"])
def test_neither_the_site_nor_its_designer_is_the_author(author):
    assert story(metas(("og:site_name", "Town Library"), ("author", author))).creators == []


def test_a_book_lends_its_authors_to_a_chapter():
    found = chosen("book creator Doe, Ann", "text creator Bob Roe", "dc title Soils")
    assert (found.creators, found.review) == (["Doe, Ann"], ())


def test_a_page_and_its_repositorys_record_are_as_full_as_either():
    found = chosen(
        "citation title Soils", "citation creator Doe, Ann", "citation date.issued 2004",
        "citation language en",
        "oai title Soils", "oai title A field guide", "oai creator Doe, A.; Roe, B.", "oai date 2004-05-02",
        "oai language en; de", "oai contributor.editor Poe, Eve",
    )  # fmt: skip
    assert (values(found, "title"), found.date, found.languages) == (
        ["Soils", "A field guide"],
        "2004-05-02",
        ["eng", "ger"],
    )
    assert (found.creators, values(found, "contributor")) == (["Doe, Ann", "Roe, B."], ["Poe, Eve"])


@pytest.mark.parametrize(
    ("rows", "creators", "is_doubted"),
    [
        (["json-ld creator Ann Doe", "json-ld creator Soil Survey Group"], ["Doe, Ann"], True),
        (["json-ld creator Ann Doe", "text creator Ann Doe"], ["Doe, Ann"], False),
        (["json-ld creator Soil Group AG", "html creator Soil Group"], ["Soil Group AG"], False),
    ],
)
def test_which_differences_between_lists_are_a_doubt(rows, creators, is_doubted):
    found = chosen(*rows, shown=statement("creator", "Ann Doe", "text")._replace(tag="shown"))
    assert (found.creators, "creator" in found.review) == (creators, is_doubted)


@pytest.mark.parametrize(("name", "review"), [("Ann", ("creator",)), ("Ann Doe", ())])
def test_a_given_name_alone_is_worth_a_look(name, review):
    assert story(metas(("author", name)), f"<p class=author>{name}</p>").review == review


def test_the_sites_acronym_is_not_taken_for_initials():
    assert "Sport, K. T. V." not in story(metas(("og:site_name", "KTV"), ("author", "KTV Sport"))).creators


def test_no_dictionary_is_loaded_for_a_name_that_other_signs_settle(monkeypatch):
    asked = []
    monkeypatch.setattr("pipelines.choose.kinds.is_ordinary_word", lambda word, _: asked.append(word))
    assert (chosen("citation creator Zorvath, Quillam").creators, asked) == (["Zorvath, Quillam"], [])
    assert chosen("citation creator Quillam Zorvath").creators == ["Zorvath, Quillam"]
    assert asked
