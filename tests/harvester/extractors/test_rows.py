"""Labelled rows, in each of the ways in which catalogues print them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mappings.model import Description
from tests.support.pages import ENGLISH, UKRAINIAN, describe, metas, page, read, values

ROWS = [
    ("Назва", "Опис повітових шляхів"), ("Автор", "Коваль, Олена"), ("Рік видання", "1913"),
    ("Мова", "українська"), ("Видавництво", "Полтава : Друкарня земства"), ("Тип документа", "Книга"),
]  # fmt: skip
LAYOUTS = {
    "table": ("<table>{}</table>", "<tr><td>{}:</td><td>{}</td></tr>"),
    "header cells": ("<table>{}</table>", "<tr><th><b>{}</b></th><td><span>{}</span></td></tr>"),
    "definitions": ("<dl>{}</dl>", "<dt>{}</dt><dd>{}</dd>"),
    "bold in paragraphs": ("<div>{}</div>", "<p><b>{}</b>: {}</p>"),
    "line breaks": ("<div>{}</div>", "{}: {}<br>"),
    "headings": ("<div>{}</div>", "<div><h3>{}</h3><div>{}</div></div>"),
    "spans": ("<ul>{}</ul>", "<li><span>{}</span> <span>{}</span></li>"),
    "one line": ("<p>{}</p>", "{}: {}. "),
}


def table(*rows):
    return (
        "<table>"
        + "".join(f"<tr><td>{label}:</td><td>{value}</td></tr>" for label, value in rows)
        + "</table>"
    )


@pytest.mark.parametrize(("around", "row"), LAYOUTS.values(), ids=LAYOUTS)
def test_rows_outrank_the_heading_and_the_language_of_the_interface(around, row):
    rows = around.format("".join(row.format(*pair) for pair in ROWS))
    found = describe(page("", f"<h1>Catalogue record</h1>{rows}", "Catalogue record", "en"))
    assert (found.title, found.creators, found.date, found.languages) == (
        "Опис повітових шляхів", ["Коваль, Олена"], "1913", ["ukr"],
    )  # fmt: skip
    assert [(one.value, one.place) for one in found.all("publisher")] == [("Друкарня земства", "Полтава")]
    assert values(found, "type") == ["Text.Monograph"]


@pytest.mark.parametrize(
    ("label", "value", "name", "kept"),
    [
        ("Підзаголовок", "нарис", "title", ["Опис повітових шляхів : нарис"]),
        ("Перекладач", "Шевчук, Ігор", "contributor", ["Шевчук, Ігор"]),
        ("Видання", "3-тє вид.", "description.edition", ["3-тє вид."]),
        ("Видання", "Вісник земства", "description.edition", []),
        ("Серія", "Земські праці ; вип. 4", "relation", ["Земські праці", "вип. 4"]),
        ("Сторінок", "212", "format.extent", ["212 pages"]),
        ("УДК", "625.7(477.53)", "subject", ["625.7(477.53)"]),
        ("Тема", "<a href='/1'>шляхи</a> <a href='/2'>земства</a>", "subject", ["шляхи", "земства"]),
        ("Тема", "шляхи<br>мости", "subject", ["шляхи", "мости"]),
        ("Читацьке призначення", "для студентів", "description.audience", ["для студентів"]),
        ("Government publication", "Federal", "type.government", ["national"]),
    ],
)
def test_further_rows(label, value, name, kept):
    assert values(describe(page("", table(*ROWS, (label, value)))), name) == kept


def test_a_lone_row_gives_an_edition_but_no_language():
    found = describe(
        page("", f"<h1>River charts</h1>{table(('Edition', '2nd'), ('Language', 'French'))}{ENGLISH}")
    )
    assert (values(found, "description.edition"), found.languages) == (["2nd"], ["eng"])


@pytest.mark.parametrize(
    "body",
    [
        table(*ROWS) + table(*((label, f"Інша {value}") for label, value in ROWS)),
        f"<aside>{table(*ROWS[1:])}</aside>",
        "<table><tr><th>Title</th><th>Author</th><th>Year</th></tr>"
        "<tr><td>A</td><td>B</td><td>1913</td></tr></table>",
    ],
    ids=["a list of works", "a side bar", "the heads of columns"],
)
def test_rows_about_other_works_are_not_the_pages(body):
    candidates = read(page("", f"<h1>River charts</h1>{UKRAINIAN}{body}")).found
    assert [one for one in candidates.statements if one.origin == "rows"] == []


def test_an_items_own_tags_outrank_its_rows():
    found = describe(page(metas(("citation_publisher", "Основи")), table(*ROWS)))
    assert values(found, "publisher") == ["Основи"]


PIECES = [
    "<p>", "</p>", "<b>", "</b>", "<br>", "<td>", "<tr>", "<h3>", "<dt>", "<dd>", "<a href='/tag/a'>", "</a>",
    "<div class='abstract'>", "<ul class='tags'>", "Автор", "Abstract", "Keywords", "DOI", "Рік", "ISBN",
    "Published", "Series", "Methods", ":", ": ", ".", " ", "1913", "©", "ISSN", "Vol. 2 (3), 5",
]  # fmt: skip


@given(st.lists(st.sampled_from(PIECES), max_size=40))
def test_no_arrangement_of_labels_breaks_the_reading(pieces):
    html = page("", f"<h1>River charts</h1>{ENGLISH}{''.join(pieces)}")
    assert isinstance(read(html).found, Description)
    assert all(one.value for one in describe(html).statements)
