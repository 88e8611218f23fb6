from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pipelines.catalogue import editing
from pipelines.store import records
from pipelines.store.connection import Store
from pipelines.store.search import counting, headings
from pipelines.store.search.clauses import QueryError
from pipelines.store.search.forgiving import understood
from pipelines.store.search.index import drop_record, index_record, merge_segments
from pipelines.store.search.query import search
from pipelines.store.search.syntax import parse
from pipelines.store.search.transliteration import sound_of
from pipelines.store.search.visibility import Visibility
from pipelines.store.search.words import folded
from tests.support.records import statement
from tests.support.searching import add, titles

BERKUT, KOBZAR, HISTORY, GUIDE = "Захар Беркут", "Кобзар", "Історія бібліотек Києва", "A guide to Kharkiv"
BIRDS, HOBBIT, FAMILY = "Птахи Поділля", "The hobbit", "Кайдашева сім’я"


def give_text(store, record_id, text):
    record = records.by_id(store, record_id)
    changed = replace(record, description=replace(record.description, text=text))
    index_record(store, records.number_of(store, record_id), changed)


def found(store, text, **options):
    reading = understood(store, text, **options)
    results = search(store, reading)
    return [record.description.title for record in results.records], reading.is_corrected and reading.text


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    with Store(tmp_path_factory.mktemp("search") / "harvest.db", create=True) as store:
        add(store, BERKUT, statement("subject", "821.161.2-31", scheme="UDC"), creator="Франко, І. Я.")
        add(store, KOBZAR, creator="Шевченко, Тарас")
        add(store, HISTORY, statement("subject", "027:94(477.41)", scheme="UDC"), creator="Франко, Ігор")
        add(store, GUIDE, statement("subject", "94(438)", scheme="UDC"), creator="Yavornytsky, D.")
        add(store, HOBBIT, creator="Tolkien, J. R. R.")
        add(store, FAMILY, creator="Нечуй-Левицький, І.", publisher="Видавництво у Львові")
        birds = add(store, BIRDS, subject="Ґаздівство", date="2003")
        give_text(store, birds, "Беркут гніздиться на скелях і в лісах, пише орнітолог.")
        editing.set_hidden(store, add(store, "Таємниця слідства", creator="Ярош, Яків"), True, "olena")
        yield store


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Іван Франко", [BERKUT]),
        ("франко іван якович", [BERKUT]),
        ("Івана Яковича Франка", [BERKUT]),
        ("Іван Франко беркут", [BERKUT]),
        ("Ivan Franko", [BERKUT]),
        ("автор:(Іван Франко)", [BERKUT]),
        ("автор:Іван Франко", [BERKUT]),
        ('author:"Іван Франко"', [BERKUT]),
        ("Т. Г. Шевченко", [KOBZAR]),
        ("Тарас Григорович Шевченко", [KOBZAR]),
        ("Дмитро Яворницький", [GUIDE]),
        ("John Ronald Reuel Tolkien", [HOBBIT]),
        ("Іван Нечуй-Левицький", [FAMILY]),
        ("Петро Франко", []),
        ("Тимофій Шевченко", []),
        ("франко іграшки", []),
        ("Shevchenko", [KOBZAR]),
        ("Ševčenko kobzar", [KOBZAR]),
        ("istoriia Kyiv", [HISTORY]),
        ("biblioteka", [HISTORY]),
        ("Харків", [GUIDE]),
        ("у Харкові", [GUIDE]),
        ("бібліот", [HISTORY]),
        ("істор бібл", [HISTORY]),
        ("shevch", [KOBZAR]),
        ("орніто", [BIRDS]),
        ("автор:Франко", [BERKUT, HISTORY]),
        ("Назва: кобзар", [KOBZAR]),
        ("назва:Франко", []),
        ("рік:2003", [BIRDS]),
        ("УДК 94(477)", [HISTORY]),
        ("удк 94 (477)", [HISTORY]),
        ("udc:94", [GUIDE, HISTORY]),
        ("УДК 821.161 беркут", [BERKUT]),
        ("УДК 94(477):027", [HISTORY]),
        ("УДК 161", []),
        ("беркут", [BERKUT, BIRDS]),
        ("скеля поділля", [BIRDS]),
        ('"гніздиться на скелях"', [BIRDS]),
        ('"скелях гніздиться"', []),
        ("таємниця", []),
        ("таємнися", []),
    ],
)
def test_what_is_found_with_no_correction(catalogue, text, expected):
    assert found(catalogue, text) == (expected, False)


@pytest.mark.parametrize(
    ("text", "meant", "expected"),
    [
        ("Шевчнеко", "Шевченко", [KOBZAR]),
        ("орнітлог", "орнітолог", [BIRDS]),
        ("кбозар", "кобзар", [KOBZAR]),
        ("істроія", "історія", [HISTORY]),
        ("Толкін", "Tolkien", [HOBBIT]),
        ("fdnjh^Itdxtyrj", "автор:Шевченко", [KOBZAR]),
        ("робзар", "кобзар", [KOBZAR]),
        ("бібілотека Києва", "бібліотека Києва", [HISTORY]),
        ("автор:Шевченок", "автор:Шевченко", [KOBZAR]),
        ("hobit tolkein", "hobbit tolkien", [HOBBIT]),
        ("Іван Фрнако", "Іван Франко", [BERKUT]),
        ("rj,pfh", "кобзар", [KOBZAR]),
        ("Pf[fh ,thren", "Захар беркут", [BERKUT]),
        ("птахи gjlskkz", "птахи поділля", [BIRDS]),
        ("рщиише", "hobbit", [HOBBIT]),
        ("быблыотека", "бібліотека", [HISTORY]),
        ("L'viv", "Lviv", [FAMILY]),
    ],
)
def test_a_slip_is_corrected(catalogue, text, meant, expected):
    assert found(catalogue, text) == (expected, meant)


def test_a_field_of_the_form_is_corrected_too(catalogue):
    assert understood(catalogue, "", {"author": "Шевчнеко"}).fields == {"author": "Шевченко"}


def test_a_strict_query_gains_nothing(catalogue):
    assert [titles(catalogue, text) for text in ("скеля", "Shevchenko", "бібліот")] == [[]] * 3


def test_wider_readings_are_added_to_a_query_that_finds_something_only_when_asked(store):
    add(store, "Поеми", creator="Франко, І.")
    add(store, "Нарис про те, як жив Іван Франко")
    add(store, "Лекції", description="Їх читав Іван Франко.")
    assert len(found(store, "Іван Франко")[0]) == 2
    assert found(store, "Іван Франко", always_widen=True)[0][1:] == ["Поеми", "Лекції"]


@pytest.mark.parametrize(
    "spellings",
    [
        "Київ Kyiv Kyyiv Kyïv",
        "Достоевский Dostoevsky Dostoyevsky Dostoevskiĭ Dostoevskij",
        "Чайковский Tchaikovsky Čajkovskij Chaykovskiy",
        "Хмельницький Khmelnytskyi Khmelnitsky Hmelnickij",
        "Грушевський Hrushevskyi Grushevsky Hruševskyj",
        "Щербак Shcherbak Scherbak Ščerbak",
        "Юрій Yurii Iurii Yuriy Jurij I︠u︡riĭ",
        "Запоріжжя Zaporizhzhia Zaporizhia Zaporizhzhya",
        "Фёдор Fyodor Fedor",
        "Олександр Olexandr Oleksandr",
        "Згурівка Zghurivka",
    ],
)
def test_schemes_of_transliteration_agree(spellings):
    assert len({sound_of(folded(word)) for word in spellings.split()}) == 1


PIECES = [
    *"\"()-*:[],;' ",
    " ",
    "УДК",
    "94",
    "автор:",
    "Іван",
    "Франко",
    "І.",
    "rj,pfh",
    "бібілот",
    "ьь",
    "İ",
    "OR",
]


@settings(max_examples=200, suppress_health_check=list(HealthCheck))
@given(text=st.text() | st.lists(st.sampled_from(PIECES)).map("".join))
def test_any_text_is_understood_or_explained_and_a_correction_finds_something(catalogue, text):
    try:
        results, meant = found(catalogue, text, always_widen=True)
    except QueryError:
        return
    assert results or not meant


def test_headings_are_filed_by_the_alphabet(store):
    names = ["Гнатюк, О.", "Ґалаґан, Г.", "Иванов, И.", "Івченко, М.", "Їжакевич, І.", "Ivanov, I.", "李, 白"]
    for name in (*names, "Гоголь, М.", "Гоголь, М."):
        add(store, "Твори", creator=name)
    editing.set_hidden(store, add(store, "Твори", creator="Ярош, Я."), True, "olena")
    shown = Visibility.SHOWN
    assert headings.letters(store, "author", shown) == list("гґиіїi#")
    assert headings.headings(store, "author", "г", shown, 10) == [("Гнатюк, О.", 1), ("Гоголь, М.", 2)]
    assert headings.count_headings(store, "author", "г", shown, before="Го") == 1
    assert [headings.letter_of(name) for name in names] == list("гґиіїi#")


def test_the_index_keeps_nothing_of_a_record_that_is_gone(store):
    add(store, "Млини", url="http://lib.example/a", creator="Франко, І.")
    number = records.number_of(store, add(store, "Вітряки", url="http://lib.example/a"))
    drop_record(store, number)
    store.execute("CREATE VIRTUAL TABLE temp.terms USING fts5vocab(main, search_text, row)")
    assert store.column("SELECT term FROM terms") == []


def test_a_very_long_list_may_have_an_estimated_total(store, monkeypatch):
    monkeypatch.setattr(counting, "EXACT_UP_TO", 5)
    monkeypatch.setattr(counting, "_COUNTED_ON", 20)
    monkeypatch.setattr(counting, "RANKED_UP_TO", 20)
    with store.transaction():
        add(store, "Звіт")
        for number in range(149):
            add(store, f"Звіт за рік {number}")
    rough, exact = (search(store, parse("звіт"), may_estimate=may) for may in (True, False))
    assert (exact.total, exact.is_total_estimated, rough.is_total_estimated) == (150, False, True)
    assert 135 < rough.total < 165
    assert rough.records[0].description.title == "Звіт"


def test_a_truncated_word_is_counted_exactly_however_long_its_list(store, monkeypatch):
    monkeypatch.setattr(counting, "EXACT_UP_TO", 5)
    with store.transaction():
        for number in range(40):
            add(store, f"{'Звіти' if number % 4 else 'Мапи'} за рік {number}")
    found = search(store, parse("зві*"), may_estimate=True)
    assert (found.total, found.is_total_estimated, len(found.records)) == (30, False, 20)


def test_merging_leaves_few_segments_and_the_same_matches(store):
    for number in range(7):
        with store.transaction():
            add(store, f"Звіт за рік {number}")
    segments = "SELECT count(DISTINCT segid) FROM search_text_idx"
    assert store.value(segments) > 3
    merge_segments(store)
    assert (store.value(segments), search(store, parse("звіт")).total) == (1, 7)
