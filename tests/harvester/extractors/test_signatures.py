"""Bylines, dates and class numbers as Ukrainian and Russian library sites and title pages print them."""

import pytest

from harvester.extractors.documents import read_document
from harvester.extractors.page import Page
from pipelines.choose import choose
from pipelines.normalise import normalise
from tests.support.documents import pdf
from tests.support.pages import UKRAINIAN, describe, page, values


def news(above="", below="", text=UKRAINIAN):
    return describe(page(body=f"<h1>Мапи повітів</h1>{above}{text}{below}", title="Мапи повітів", lang="uk"))


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("Зав. відділом краєзнавства І. В. Коваль", "Коваль, І. В."),
        ("Провідний бібліограф Ірина Коваль", "Коваль, Ірина"),
        ("Інформацію надала Коваль І.В., бібліотекар І категорії", "Коваль, І. В."),
        ("Записала Ірина Коваль", "Коваль, Ірина"),
        ("Автор статьи: д.и.н., проф. Орлов Алексей Петрович", "Орлов, Алексей Петрович"),
        ("Автор: Бібліотека-філія №14", "Бібліотека-філія №14"),
    ],
)
def test_a_signature_under_the_text(line, name):
    assert news(below=f"<p>{line}</p>").creators == [name]


def test_a_translator_is_a_contributor():
    found = news(below="<p>Переклад з польської: Андрій Коваль</p>")
    assert [(one.value, one.role) for one in found.all("contributor")] == [("Коваль, Андрій", "translator")]
    assert found.creators == []


def test_neither_an_epigraph_nor_a_staff_list_names_the_author():
    assert news(above="<p>«Учітесь, читайте»</p><p>Т. Шевченко</p>").creators == []
    assert news(above="<p>Директор Олена Петрівна Коваль</p>", text="").creators == []


@pytest.mark.parametrize(
    ("line", "day"),
    [
        ("Нд, 05/12/2019 - 14:05", "2019-05-12"),
        ("Чт, 05/12/2019 - 14:05", "2019-12-05"),
        ("Дата проведення: 12.05.2019", None),
        ("Дата звернення: 12.05.2019", None),
    ],
)
def test_the_words_before_a_date_tell_its_order_and_its_meaning(line, day):
    assert news(above=f"<div>{line}</div>").date == day


@pytest.mark.parametrize("number", ["63.3(4Укр-4Кір)", "78.34(4УКР)7я73", "91.9:83"])
def test_a_printed_class_number_keeps_its_letters(number):
    assert values(news(above=f"<p>ББК {number}</p>"), "subject") == [number]


@pytest.mark.parametrize(
    ("lines", "properties", "expected"),
    [
        (
            "НАЦІОНАЛЬНИЙ УНІВЕРСИТЕТ|ВОДНОГО ГОСПОДАРСТВА|КОВАЛЬ МАРІЯ ІВАНІВНА|УДК 94(477)|"
            "ЗЕМСЬКІ БІБЛІОТЕКИ ВОЛИНІ|(1864–1917 рр.)|АВТОРЕФЕРАТ|дисертації|Рівне – 2015",
            {"Title": "ЗАТВЕРДЖУЮ", "Author": "RePack by Someone"},
            ("Земські бібліотеки Волині (1864–1917 рр.)", ["Коваль, Марія Іванівна"], "2015"),
        ),
        (
            "На правах рукописи|Орлов Алексей Петрович|ИСТОРИЯ ЗЕМСКИХ ШКОЛ|Научный руководитель:|"
            "Иванов Иван Иванович|Харьков|2009",
            {},
            ("История земских школ", ["Орлов, Алексей Петрович"], "2009"),
        ),
        (
            "ЗАТВЕРДЖЕНО|наказом директора|ПОЛОЖЕННЯ|про читальну залу|м. Черкаси, 2012 р.",
            {"Title": "Шановні колеги", "Author": "Библиотека"},
            ("ПОЛОЖЕННЯ про читальну залу", [], "2012"),
        ),
        (
            "ПОЛОЖЕННЯ|про читальну залу|Черкаси, 2012",
            {"Title": "Читальна зала: положення"},
            ("Читальна зала: положення", [], "2012"),
        ),
    ],
)
def test_a_title_page_set_in_one_size(lines, properties, expected):
    body = pdf([(14, line) for line in lines.split("|")], properties)
    read = read_document(Page("http://lib.example/a.pdf", body, "a.pdf", {}), 2**20)
    found = choose(normalise(read), frozenset())
    assert (found.title, found.creators, found.date) == expected
