import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipelines.store.search.inflection import forms_of
from pipelines.store.search.words import located, words_of


@pytest.mark.parametrize("apostrophe", "'’‘ʼ`´′ʹ\"*")
def test_every_apostrophe_gives_the_same_word(apostrophe):
    assert words_of(f"ПАМ{apostrophe}ЯТЬ об{apostrophe}єднання") == ["память", "обєднання"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("КИЇВ, Їжак і Йосип", "київ їжак і йосип"),
        (unicodedata.normalize("NFD", "Український край"), "український край"),
        ("Ки́їв ёлка Ґете", "київ елка гете"),
        ("бiблiотека Украïни", "бібліотека україни"),
        ("біб\u00adліотека", "бібліотека"),
        ("Müller, Łódź; Straße ﬁnal", "muller lodz strasse final"),
        ("l’histoire O'Brien Oʼneil", "l histoire o brien o neil"),
        ("науково-технічний 908(477) a_b", "науково технічний 908 477 a b"),
        ('«Кобзар» "Слово"', "кобзар слово"),
        ("图书馆", "图 书 馆"),
    ],
)
def test_folding(text, words):
    assert words_of(text) == words.split()


@given(st.text() | st.text("аАїЇйЙiIaA'’\"* \u0301\u0306\u0308\u00ad-пя1İΣ"))
def test_a_query_and_the_index_see_the_same_words(text):
    words = words_of(text)
    assert [word for word, _, _ in located(text)] == words
    assert all(word.isalnum() for word in words)


@pytest.mark.parametrize(
    "paradigm",
    [
        "бібліотека бібліотеки бібліотеці бібліотеку бібліотекою бібліотек бібліотеками бібліотеках",
        "Київ Києва Києву Києві Києвом",
        "Львів Львова Львову Львові Львовом",
        "книга книги книзі книгою книг",
        "епоха епохи епосі епох",
        "казка казці казок казками",
        "школа школі шкіл школах",
        "рік року році роки років",
        "твір твору творі творів",
        "розвиток розвитку розвитком",
        "українець українця українців",
        "день дня дні днів",
        "стаття статті статтею статей",
        "сім’я сім’ї сім’єю сімей",
        "пам’ять пам’яті пам’яттю",
        "діяльність діяльності діяльністю",
        "історія історії історію історією історій",
        "музей музею музеї музеїв музеєм",
        "видання виданні видань виданнями",
        "слово слова слів словами",
        "Шевченко Шевченка Шевченку Шевченком",
        "український української українських українському українське",
        "давній давнього давня давніх",
        "дитина діти дітей",
        "читати читає читають читала",
        "библиотека библиотеки библиотеке библиотекой библиотек",
        "Киев Киева Киеве",
        "научный научного научная научных",
        "исследование исследования исследований",
        "время времени времён",
        "library libraries",
        "catalogue catalogues catalogued cataloguing",
        "map maps mapped mapping",
        "thesis theses",
        "child children",
    ],
)
def test_each_form_of_a_word_finds_all_the_others(paradigm):
    forms = words_of(paradigm)
    assert {form: set(forms) - forms_of(form) for form in forms} == {form: set() for form in forms}


@pytest.mark.parametrize(
    "pair",
    [
        "видання вид", "бібліотека бібліотекар", "історія історик", "прем’єра про",
        "вулиця вулик", "університет універсал", "new news", "university universe", "the thing",
    ],
)  # fmt: skip
def test_other_words_stay_apart(pair):
    one, other = words_of(pair)
    assert other not in forms_of(one)
    assert one not in forms_of(other)
