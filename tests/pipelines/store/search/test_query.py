from datetime import date

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pipelines.catalogue import editing, intake
from pipelines.catalogue.authorities import changes, importing
from pipelines.catalogue.rebuilding import rebuild
from pipelines.store import records
from pipelines.store.connection import Store
from pipelines.store.search import counting
from pipelines.store.search.clauses import QueryError
from pipelines.store.search.directory import catalogue_size, directory, directory_size
from pipelines.store.search.highlight import Highlighter
from pipelines.store.search.periods import period
from pipelines.store.search.query import matching, search
from pipelines.store.search.syntax import FIELDS, parse
from pipelines.store.search.udc import udc_classes
from pipelines.store.search.visibility import Visibility
from tests.support.records import statement
from tests.support.searching import add, titles

KYIV, MEMORY, SALT, MAPS = "Історія бібліотек Києва", "Пам’ять міста", "Salt roads of the steppe", "Їхні мапи"


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    with Store(tmp_path_factory.mktemp("search") / "harvest.db", create=True) as store:
        add(
            store, KYIV, statement("subject", "027(477):908", scheme="UDC"), creator="Гнатюк, Олена",
            subject=["краєзнавство", "книгозбірні"], publisher="Міська бібліотека", date="2003-02-05",
            language="uk", type="Text", identifier="ISBN 0-306-40615-2", topic="Книга", source_name="city",
        )  # fmt: skip
        add(
            store, MEMORY, statement("subject", "94(477)", scheme="UDC"), creator="Лисенко, Іван",
            contributor="Гнатюк, Олена", description="Спогади про Київ і про роботу в бібліотеці.",
            subject="Краєзнавство", publisher="Міська бібліотека", date="1999", topic="Історія",
        )  # fmt: skip
        add(
            store, SALT, creator="Doe, Ann", date="2019-06", language="en", type="Text.Thesis.Doctoral",
            format="application/pdf", identifier="doi:10.1234/salt.5", url="https://www.uni.example/salt/5",
        )  # fmt: skip
        add(store, MAPS, date="1990/1993", type="StillImage", topic="Історія")
        yield store


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("БІБЛІОТЕКА", [KYIV, MEMORY]),
        ("бібліотеки в Києві", [KYIV, MEMORY]),
        ("пам'яті", [MEMORY]),
        ('пам"ять "міста"', [MEMORY]),
        ("їхні", [MAPS]),
        ("іхні", []),
        ("киів", []),
        ("road", [SALT]),
        ('"бібліотек Києва"', [KYIV]),
        ("«Києва бібліотек»", []),
        ('"краєзнавство книгозбірні"', []),
        ("краєзн*", [MEMORY, KYIV]),
        ("Київ -спогади", [KYIV]),
        ("Київ NOT спогади", [KYIV]),
        ("-Київ", [MAPS, SALT]),
        ("salt OR мапа", [MAPS, SALT]),
        ("Київ (спогади OR salt)", [MEMORY]),
        ("author:Гнатюк", [KYIV]),
        ("Author:Гнатюка", [KYIV]),
        ("date: salt", []),
        ("contributor:Гнатюк", [MEMORY]),
        ("title:(Київ історія)", [KYIV]),
        ('publisher:"міська бібліотека" subject:книгозбірня', [KYIV]),
        ("date:2003", [KYIV]),
        ("date:2003-02-05", [KYIV]),
        ("date:2003-03", []),
        ("date:1992", [MAPS]),
        ("date:1995..2010", [MEMORY, KYIV]),
        ("date:2010-1995", [MEMORY, KYIV]),
        ("date:2003-02-06..", [SALT]),
        ("date:..1999", [MAPS, MEMORY]),
        ("Гнатюк 1999", [MEMORY]),
        ("language:eng", [SALT]),
        ("language:English", [SALT]),
        ("language:нема", []),
        ("type:thesis", [SALT]),
        ("format:pdf", [SALT]),
        ("9780306406157", [KYIV]),
        ("isbn:0306406152", [KYIV]),
        ("https://doi.org/10.1234/salt.5", [SALT]),
        ("http://uni.example/salt/5", [SALT]),
        ("subject:94(477)", [MEMORY]),
        ('salt "roads', [SALT]),
        ("salt: roads (AND", [SALT]),
        ("", [MAPS, SALT, MEMORY, KYIV]),
    ],
)
def test_queries(catalogue, text, found):
    assert titles(catalogue, text) == found


def test_a_form_and_chosen_facets_narrow_together(catalogue):
    assert titles(catalogue, "Київ", fields={"author": "Лисенко", "title": " "}) == [MEMORY]
    assert titles(catalogue, fields={"date": "1995 - 2000"}, filters=[("topic", "Історія")]) == [MEMORY]
    assert titles(catalogue, filters=[("udc", "9"), ("udc", "02")]) == [KYIV]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("date:May", "date"),
        ("date:2003-13", "date"),
        ("?!", "no-words"),
        ("бі*", "short-prefix"),
        ("w " * 60, "too-long"),
    ],
)
def test_what_cannot_be_searched_is_explained(text, reason):
    with pytest.raises(QueryError) as refusal:
        parse(text)
    assert refusal.value.reason == reason


PIECES = [
    *"\"«»()-*:^{}+'\0\ud800§¶",
    " ",
    " ",
    "OR",
    "NOT",
    "AND",
    "NEAR",
    "Київ",
    "salt",
    "2003",
    "..",
    "¨",
    "½",
]
QUERIES = st.text() | st.lists(st.sampled_from([*PIECES, *(f"{field}:" for field in FIELDS)])).map("".join)


@settings(max_examples=300, suppress_health_check=list(HealthCheck))
@given(text=QUERIES, field=st.sampled_from([None, *FIELDS]))
def test_any_text_gives_results_or_a_message(catalogue, text, field):
    try:
        clause = parse("", {field: text}) if field else parse(text)
    except QueryError:
        return
    results = search(catalogue, clause)
    assert results.total == len(results.records) == len(list(matching(catalogue, clause)))
    assert "".join(piece.text for piece in Highlighter(clause).pieces(KYIV)) == KYIV


@given(*[st.dates(date(1700, 1, 1), date(2100, 1, 1))] * 3)
def test_a_period_covers_its_days_and_no_others(first, last, day):
    covering = [mark for mark in period(f"{first}..{last}").marks if f"§d{day:%Y%m%d}".startswith(mark)]
    assert len(covering) == (min(first, last) <= day <= max(first, last))


def test_ranking_and_paging(store):
    best_first = [
        add(store, "Історія Києва"),
        add(store, "Нова історія Києва"),
        add(store, "Коротка ілюстрована історія Києва"),
        add(store, "Київ в історії"),
        add(store, "Нариси", subject=["історія", "Київ"]),
        add(store, "Лекції", description="Це історія Києва."),
        add(store, "Вулиці Києва", description="Трохи історії."),
        add(store, "Спогади", description="Київ та його історії."),
    ]
    clause = parse("історія Києва")
    for size in (1, 3, 20):
        pages = [search(store, clause, offset=start, limit=size) for start in range(0, 10, size)]
        assert [record.id for page in pages for record in page.records] == best_first
    assert search(store, clause, offset=10**30).records == []


@pytest.mark.parametrize(
    ("sort", "order"),
    [
        ("date", [SALT, KYIV, MEMORY, MAPS]),
        ("oldest", [MAPS, MEMORY, KYIV, SALT]),
        ("title", [SALT, KYIV, MAPS, MEMORY]),
        ("added", [MAPS, SALT, MEMORY, KYIV]),
    ],
)
def test_sorting(catalogue, sort, order):
    assert titles(catalogue, sort=sort) == order


@pytest.mark.parametrize("sort", ["date", "oldest", "title"])
def test_a_very_long_list_sorts_as_a_short_one_does(store, monkeypatch, sort):
    dates = ["19XX", "190X", "1905", "1905-03", "1850/1990", "2003-02-05", "2003", "201X", "1799", "колись"]
    with store.transaction():
        for number in range(60):
            add(store, f"{'ЄaЕ7Яz'[number % 6]} звіт {number}", date=dates[number % 10])
    whole = titles(store, "звіт", sort=sort, limit=60)
    monkeypatch.setattr(counting, "RANKED_UP_TO", 10)
    pages = [titles(store, "звіт", sort=sort, offset=start, limit=3) for start in range(0, 60, 3)]
    assert [title for page in pages for title in page] == whole


def test_facets_count_the_matches(catalogue):
    results = search(
        catalogue, parse("Київ"), facets=["subject", "udc", "institution", "year", "format"], limit=1
    )
    assert (results.total, results.approximate) == (2, False)
    assert results.facets == {
        "subject": [("Краєзнавство", 2), ("Книгозбірні", 1)],
        "udc": [("9", 2), ("0", 1)],
        "institution": [("Міська бібліотека", 2)],
        "year": [("1999", 1), ("2003", 1)],
        "format": [],
    }
    assert search(catalogue, parse(filters=[("udc", "9")])).facets["udc"] == [("90", 1), ("94", 1)]


@pytest.mark.parametrize("text", ["", "звіт"])
def test_a_long_list_has_an_exact_total_and_says_that_its_facets_are_estimates(store, monkeypatch, text):
    monkeypatch.setattr(counting, "EXACT_UP_TO", 10)
    with store.transaction():
        ids = [add(store, f"Звіт {number}", topic="AB"[number >= 28]) for number in range(43)]
    editing.set_hidden(store, ids[-1], True, "olena")
    results = search(store, parse(text))
    assert (results.total, results.approximate) == (42, True)
    assert results.facets["topic"] == [("A", 28), ("B", 14)]


@pytest.mark.parametrize(
    ("notation", "classes"),
    [
        ("908(477)", "9 90 908"),
        ("821.161.2+02", "8 82 821 0 02"),
        ('(477)"19"', ""),
        ("[37:004](07)", "3 37 0 00 004"),
    ],
)
def test_udc_classes(notation, classes):
    assert udc_classes(notation) == classes.split()


def test_the_directory(catalogue):
    assert directory(catalogue, "topic") == [("Історія", 2), ("Книга", 1)]
    assert directory(catalogue, "topic", offset=1) == [("Книга", 1)]
    assert directory(catalogue, "udc") == [("0", 1), ("9", 2)]
    assert directory(catalogue, "udc", under="9") == [("90", 1), ("94", 1)]
    assert directory_size(catalogue, "institution") == 1


def test_who_sees_what(store):
    ids = {
        name: add(store, name, topic="T", url=f"http://lib.example/{name}")
        for name in ("Plain", "Approved", "Hidden", "Gone")
    }
    for name in ("Approved", "Hidden"):
        editing.set_approved(store, ids[name], True, "olena")
    editing.set_hidden(store, ids["Hidden"], True, "olena")
    intake.set_link_status(store, "http://lib.example/Gone", "withdrawn")
    for visibility, seen in zip(Visibility, (set(ids), {"Plain", "Approved"}, {"Approved"}), strict=True):
        assert set(titles(store, "", visibility)) == set(titles(store, "example", visibility)) == seen
        assert directory(store, "topic", visibility) == [("T", len(seen))]
        assert catalogue_size(store, visibility) == len(seen)
    assert [record.id for record in records.by_numbers(store, matching(store, "example"))] == list(
        ids.values()
    )


def test_a_changed_record_leaves_nothing_behind_and_a_rebuild_changes_nothing(store):
    add(store, "Млини", url="http://lib.example/a", publisher="Міська бібліотека")
    record_id = add(store, "Вітряки", url="http://lib.example/a", publisher="Міський музей")
    assert list(rebuild(store)) == [False]
    assert titles(store, "млин") == []
    assert titles(store, "вітряк") == titles(store, record_id) == ["Вітряки"]
    assert directory(store, "institution", Visibility.ALL) == [("Міський музей", 1)]


def test_a_body_is_found_by_its_other_names(store):
    add(store, "Звіт", publisher="Обласна наукова бібліотека")
    importing.load(
        store,
        "#1: 1\n#210: ^AОбласна наукова бібліотека^6ОНБ\n#410: ^AГоловна книгозбірня краю\n"
        "#510: ^AГубернська читальня^22^5a\n#710: ^ARegional Research Library\n*****\n"
        "#1: 2\n#210: ^AГубернська читальня\n*****\n".encode(),
        "bodies.txt",
    )
    for name in (
        "ОНБ",
        "головної книгозбірні",
        "publisher:(губернська читальня)",
        '"Regional Research" звіт',
    ):
        assert titles(store, name) == ["Звіт"]
    changes.add_variant(store, "Дім книги", "1")
    assert titles(store, "дім книги") == ["Звіт"]


def marked(pieces):
    return "".join(f"[{text}]" if matched else text for text, matched in pieces)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("бібліотека у Києві", "<b>Пам’ять</b> у [бібліотеці]: [КИЇВ], музей"),
        ("память муз* -Київ", "<b>[Пам’ять]</b> у бібліотеці: КИЇВ, [музей]"),
        ('"у бібліотеці" "музей Київ"', "<b>Пам’ять</b> [у] [бібліотеці]: КИЇВ, музей"),
        ("author:музей title:Київ", "<b>Пам’ять</b> у бібліотеці: [КИЇВ], музей"),
    ],
)
def test_highlighting(text, shown):
    assert (
        marked(Highlighter(parse(text)).pieces("<b>Пам’ять</b> у бібліотеці: КИЇВ, музей", "title")) == shown
    )


def test_a_snippet_is_cut_between_words_around_the_first_match():
    highlighter = Highlighter(parse("map"))
    assert (
        marked(highlighter.snippet("word " * 30 + "maps" + " more" * 30, length=24))
        == "… word [maps] more more …"
    )
    assert marked(highlighter.snippet("one two three four", length=10)) == "one two …"
    assert marked(highlighter.snippet("a map")) == "a [map]"
