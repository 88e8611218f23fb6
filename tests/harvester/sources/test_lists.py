"""Lists of sources that are no CSV."""

import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from harvester.sources.importing import import_sheet
from harvester.sources.sheet import parse_sheet
from mappings.errors import HarvesterError
from pipelines.store import sources

URL, NAME = "https://arch.example/", "Архів ім.Франка, м.Львів"


def rows_of(data):
    sheet = parse_sheet(data if isinstance(data, bytes) else data.encode(), "list")
    return [{name: text for name, text in sheet.typed(row).items() if text} for row in sheet.rows]


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "line",
    [
        "{url} {name}",
        "{url} — {name}.",
        "{url}\xa0({name});",
        "{name}: {url}",
        "{name} ({url})",
        "{name} <{url}>",
        "12) {name} - {url}.",
        "3.\t{name} – {url}",
        "1.2. {name}, {url}",
        "•\t{url} «{name}»",
        "- [{name}]({url})",
        "7. {name}\n   {url}",
        "4. {name} [Електронний ресурс]. – Режим доступу: {url}. – Назва з екрана.",
        "{name}. URL: {url} (дата звернення: 01.02.2026).",
    ],
)
@pytest.mark.parametrize("above", ["", "Що варто зібрати\n\n"])
def test_an_address_and_its_name_in_a_line_of_text(line, above):
    assert rows_of(above + line.format(url=URL, name=NAME)) == [{"url": URL, "name": NAME}]


@pytest.mark.parametrize(
    ("line", "urls"),
    [
        ("Атлас: maps.example/a,b, пишіть на post@maps.example", ["maps.example/a,b"]),
        ("Стаття (https://w.example/Київ_(місто))", ["https://w.example/Київ_(місто)"]),
        ("lib.example – https://www.lib.example/", ["https://www.lib.example/"]),
        ("1. Музей музей.укр", ["музей.укр"]),
        ("Два: https://a.example/ і https://b.example/", ["https://a.example/", "https://b.example/"]),
        ("https://a.example/Мої книги.html", ["https://a.example/Мої книги.html"]),
        ("10.0.0.1/oai", ["10.0.0.1/oai"]),
    ],
)
def test_where_an_address_ends(line, urls):
    assert [row["url"] for row in rows_of(line)] == urls


def test_lines_of_all_kinds_in_one_list():
    text = "Сайти\nhttps://a.example/\nhttps://b.example/ Друга, третя\nІнші\nc.example\n"
    assert rows_of(text) == [
        {"url": "https://a.example/"},
        {"url": "https://b.example/", "name": "Друга, третя"},
        {"url": "c.example"},
    ]
    assert 'row 4 has no address, and is passed over: "Інші"' in parse_sheet(text.encode(), "list").notes


def test_a_cell_with_more_than_an_address_is_refused():
    sheet = parse_sheet(b"url;topic\nhttps://a.example/;x\nhttps://b.example/ Old site;y", "list")
    with pytest.raises(HarvesterError, match="is no web address"):
        sheet.typed(sheet.rows[1])


BOOKMARKS = """<!DOCTYPE NETSCAPE-Bookmark-file-1>
<H1>Меню</H1><DL><p>
<DT><H3 PERSONAL_TOOLBAR_FOLDER="true">Моя панель</H3><DL><p>
  <DT><A HREF="https://a.example/?x=1&amp;y=2" ICON="data:,">Головна</A>
  <DT><H3>Право</H3><DL><p>
    <DT><H3>Суди</H3><DL><p><DT><A HREF="https://b.example/">Головна</A><DD>нотатка</DL><p>
    <DT><A HREF="https://c.example/">Закони &amp; кодекси</A>
    <DT><A HREF="javascript:void 0">Кнопка</A>
  </DL><p>
</DL><p>
<DT><H3>Інші закладки</H3><DL><p><DT><A HREF="https://d.example/">https://d.example/</A></DL>
</DL>"""


def test_bookmarks_get_their_folder_as_topic_and_never_take_over_a_source_of_the_same_name(store):
    import_sheet(store, parse_sheet(b"name,url\nLaws,https://c.example/", "list"))
    sheet = parse_sheet(BOOKMARKS.encode(), "list")
    assert import_sheet(store, sheet).counts == {"added": 3, "changed": 1}
    assert import_sheet(store, sheet).counts == {"unchanged": 4}
    assert sheet.notes == ["links that lead to no web page are left out: 1"]
    assert [(one.name, one.url, one.topic) for one in sources.every(store)] == [
        ("b.example", "https://b.example/", "Суди"),
        ("d.example", "https://d.example/", None),
        ("Laws", "https://c.example/", "Право"),
        ("Головна", "https://a.example/?x=1&y=2", None),
    ]


def test_a_guard_marks_or_refuses_each_row(store):
    def guard(url):
        if "inner" in url:
            raise HarvesterError("private")
        return True

    imported = import_sheet(store, parse_sheet(b"a.example\ninner.example", "list"), guard)
    assert imported.refused == {2: "private"}
    assert [one.public_only for one in sources.every(store)] == [True]


def test_a_workbook_with_a_title_numbers_merged_topics_and_links():
    book = Workbook()
    book.active.append(["Про цей файл"])
    table = book.create_sheet("Сайти")
    for row in [
        ["Перелік"],
        [],
        ["Тема", "Назва", "Сайт", "Глибина", "Render"],
        ["Право", "А", URL, 2.0, True],
    ]:
        table.append(row)
    table.append([None, "Б", "відкрити"])
    table["C5"].hyperlink = "https://b.example/"
    table.merge_cells("A4:A5")
    book.create_sheet("Старі").append(["old.example"])
    assert rows_of(saved(book)) == [
        {"topic": "Право", "name": "А", "url": URL, "depth": "2", "render": "True"},
        {"topic": "Право", "name": "Б", "url": "https://b.example/"},
    ]
    assert 'worksheet "Старі" is left out' in parse_sheet(saved(book), "list").notes[0]


@pytest.mark.parametrize("is_linked", [True, False])
def test_a_workbook_of_one_column(is_linked):
    book = Workbook()
    book.active["B2"] = NAME if is_linked else f"1. {NAME} {URL}"
    book.active["B2"].hyperlink = URL if is_linked else None
    assert rows_of(saved(book)) == [{"url": URL, "name": NAME}]


@pytest.mark.parametrize(("size", "cause"), [(9, "is no xlsx workbook"), (21 * 2**20, "more than 20 MB")])
def test_another_archive_or_a_huge_one_is_refused(size, cause):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", bytes(size))
    with pytest.raises(HarvesterError, match=cause):
        parse_sheet(file.getvalue(), "list")


@given(
    st.lists(
        st.sampled_from(["<dl>", "</dl>", "<a href=http://a>", "<![", "www.", "http://", "1. ", *"(). я\n"])
    )
)
def test_any_text_gives_rows_or_a_message(pieces):
    with suppress(HarvesterError):
        assert all(row["url"] for row in rows_of("".join(pieces)))
