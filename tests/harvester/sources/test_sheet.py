import csv
import io
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.sources.sheet import read_sheet
from mappings.errors import HarvesterError

LIBRARY = {"name": "Обласна бібліотека", "url": "https://lib.example/", "schedule": "щодня"}


def sheet_of(text, encoding="utf-8"):
    Path("sources.csv").write_bytes(text.encode(encoding))
    return read_sheet(Path("sources.csv"))


def rows_of(text, encoding="utf-8"):
    sheet = sheet_of(text, encoding)
    return [sheet.typed(row) for row in sheet.rows]


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("delimiter", [";", ",", "\t"])
@pytest.mark.parametrize(
    "above",
    [
        "Name;URL;Schedule",
        "Перелік сайтів на 2026 рік;;\r\n;;\r\nНазва;Адреса сайту;Періодичність",
        "Сайт;;\r\nНАИМЕНОВАНИЕ;Ссылка (URL);Расписание",
        "sep=;\r\nНазва;Де шукати;Розклад",
        "Список джерел;;",
        "",
    ],
)
def test_a_table_reads_alike_however_excel_saved_it(above, delimiter, encoding):
    text = f"{above}\r\nОбласна бібліотека;https://lib.example/;щодня\r\n;;\r\n".replace(";", delimiter)
    assert rows_of(text, encoding) == [LIBRARY]


def test_a_list_keeps_commas_and_semicolons_inside_addresses():
    urls = ["https://maps.example/at?ll=50,30", "https://lib.example/a;part=2", "музей.укр/фонди"]
    assert rows_of("Our sites\n# checked in May\n\n" + "\n".join(urls)) == [{"url": url} for url in urls]


@pytest.mark.parametrize(
    "line", ["https://lib.example/,lib2", "lib.example;lib2", "lib2,https://lib.example/"]
)
def test_a_name_without_spaces_is_no_part_of_the_address(line):
    assert rows_of(line)[0]["name"] == "lib2"


def test_a_street_address_is_not_taken_for_the_web_address():
    sheet = sheet_of("№;Адреса;Сайт\n1;вул. Шевченка, 5;lib.example\n")
    assert sheet.columns == {"url": 2}
    assert sheet.notes == ['columns left out: "№", "Адреса"']


def test_columns_taken_without_headings_are_named():
    sheet = sheet_of("1;lib.example;https://www.lib.example/;Історія;weekly\n")
    assert sheet.notes == [
        "no headings were recognised; taking url from column 3, schedule from column 5, "
        "name from column 2, topic from column 4"
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "has no web addresses"), ("Name;URL\n", "has no web"), ("PK\3\4", "is no xlsx workbook")],
)
def test_a_file_without_sources_says_so(text, cause):
    with pytest.raises(HarvesterError, match=cause):
        sheet_of(text)


@given(st.lists(st.text("аї Z;,\"'|", min_size=1).map(str.strip), min_size=1), st.sampled_from(";,\t"))
def test_any_quoted_names_come_back(names, delimiter):
    text = io.StringIO()
    rows = [["URL", "Назва"], *(["https://lib.example/", name] for name in names)]
    csv.writer(text, delimiter=delimiter).writerows(rows)
    assert [row["name"] for row in rows_of(text.getvalue())] == names


@given(
    st.lists(st.sampled_from(["url", "a.example", "http://[", "daily", "sep=", *';,"\t\n #']), max_size=20)
)
def test_any_text_gives_addresses_or_a_message(pieces):
    with suppress(HarvesterError):
        assert all(row["url"] for row in rows_of("".join(pieces)))
