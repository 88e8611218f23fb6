import csv
import io
import json
import os
import re
import subprocess
import sys
from dataclasses import replace
from itertools import islice, repeat
from pathlib import Path

import pytest
from hypothesis import given
from lxml import etree

from mappings.errors import HarvesterError
from mappings.exports import FORMATS, export
from mappings.exports.oai_dc import DC, oai_dc_element
from tests.support.catalogue import ARTICLE, CHAPTER, ENGLISH, ODD_RECORDS, UKRAINIAN, with_rules, written
from tests.support.programs import harvester
from tests.support.records import record, statement

TERMINAL_CODES = re.compile("[\x00-\x09\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e]")


def rows(*records):
    return list(csv.DictReader(io.StringIO(written("csv", records).decode("utf-8-sig"), newline="")))


def python(code, **environment):
    return subprocess.run(
        [sys.executable, "-c", code],
        env={**os.environ, **environment},
        cwd=Path(__file__).parents[3],
        capture_output=True,
        check=True,
    ).stdout


@pytest.mark.parametrize(
    ("name", "encoding", "cataloguing", "message"),
    [
        ("mods", "utf-8", ENGLISH, '"mods" is no export format; try unimarc'),
        ("marc21", "cp1251", ENGLISH, 'marc21 cannot be written in "cp1251"; try utf-8$'),
        ("unimarc", "ansi 2", ENGLISH, "try utf-8 or cp1251"),
        ("unimarc-xml", "utf-8", with_rules(profile="rusmarc"), "is no profile"),
    ],
)
def test_arguments_are_checked_before_the_first_chunk(name, encoding, cataloguing, message):
    with pytest.raises(HarvesterError, match=message):
        export(name, [], cataloguing, encoding)


def test_an_encoding_goes_by_any_of_its_names():
    assert "Млини".encode("cp1251") in written("unimarc", [CHAPTER], encoding="Windows-1251")


@pytest.mark.parametrize("name", FORMATS)
def test_every_format_streams(name):
    assert b"lib.example/mlyny" in b"".join(islice(export(name, repeat(CHAPTER), UKRAINIAN), 3))


def test_no_format_depends_on_the_process_that_writes_it():
    code = (
        "import sys; from mappings.exports import FORMATS; from tests.support.catalogue import *\n"
        "for name in FORMATS: sys.stdout.buffer.write(written(name, [CHAPTER, replace(ARTICLE, id='1')]))"
    )
    assert python(code, PYTHONHASHSEED="1") == python(code, PYTHONHASHSEED="2")


def test_the_heavy_libraries_wait_until_they_are_needed():
    code = "import sys, mappings.exports, mappings.rdf, mappings.marc.unimarc; print(*sys.modules)"
    assert {"pymarc", "rdflib", "lxml", "babel"}.isdisjoint(python(code).decode().split())


@given(ODD_RECORDS)
def test_text_formats_stay_text_on_any_statements(one):
    for name in ("card", "csv", "html-meta", "jsonl", "oai-dc", "unimarc-text"):
        assert not TERMINAL_CODES.search(written(name, [one]).decode()), name
    assert len(rows(one)) == len(written("jsonl", [one]).decode().splitlines()) == 1
    assert len(etree.fromstring(written("oai-dc", [one]))) == 1
    assert {tag.tag for tag in etree.HTML(b"<head>" + written("html-meta", [one])).iter("*")} <= {
        "html", "head", "link", "meta",
    }  # fmt: skip


@pytest.mark.parametrize(
    ("name", "sign"),
    [
        ("jsonl", '"status": "withdrawn"'),
        ("csv", ",withdrawn,"),
        ("card", "*** Цей запис вилучено ***"),
        ("html-meta", "<!-- http://lib.example/mlyny/2.html is withdrawn -->\n\n"),
        ("oai-dc", '<deleted id="0123456789abcdef" url="http://lib.example/mlyny/2.html"/>'),
    ],
)
def test_a_hidden_record_is_shown_as_deleted(name, sign):
    assert sign in written(name, [replace(CHAPTER, hidden=True)]).decode()


def test_jsonl():
    one = record(
        statement("creator", "Doe, Ann", kind="person", raw="Ann Doe"), title="Мапи", date="2003-02-05T10:00Z"
    )
    empty = {"qualifier": None, "scheme": None, "lang": None, "origin": "dc"}
    assert json.loads(written("jsonl", [one])) == {
        "id": "0123456789abcdef",
        "url": "http://lib.example/a",
        "source": "http://lib.example/a",
        "status": "live",
        "title": "Мапи",
        "creators": ["Doe, Ann"],
        "date": "2003-02-05",
        "languages": [],
        "statements": [
            {"element": "title", "value": "Мапи", **empty},
            {"element": "date", "value": "2003-02-05T10:00Z", **empty},
            {"element": "creator", "value": "Doe, Ann", "kind": "person", "raw": "Ann Doe", **empty},
        ],
        "warnings": [],
        "review": [],
    }


def test_csv_is_marked_as_utf_8_and_has_an_element_a_column():
    assert written("csv", []).startswith(b"\xef\xbb\xbfid,url,status,title,creator,")
    (row,) = rows(ARTICLE)
    assert (row["creator"], row["date"], row["source"]) == ("Doe, A. B. | Roe, Bob", "2019-06", "")
    assert row["relation"] == "Steppe Studies | ISSN 0317-8471 | volume 5 | issue 2 | pages 10-21"


@pytest.mark.parametrize(
    ("title", "cell"),
    [("=1+1", "'=1+1"), ("+38", "'+38"), ("-2", "'-2"), ("@SUM(A1)", "'@SUM(A1)"), ("\t=1", "'=1"),
     ("a;=1", "a;'=1"), ("a = b; c", "a = b; c")],
)  # fmt: skip
def test_a_cell_that_begins_like_a_formula_stays_text(title, cell):
    assert rows(record(title=title))[0]["title"] == cell


def test_a_cell_is_no_longer_than_a_spreadsheet_takes():
    assert len(rows(record(description="x" * 50_000))[0]["description"]) == 32_000


def test_oai_dc_is_simple_dublin_core():
    assert [(part.tag.removeprefix(f"{{{DC}}}"), part.text) for part in oai_dc_element(ARTICLE, ENGLISH)] == [
        ("title", "The salt roads: trade in the steppe"),
        ("title", "Соляні шляхи"),
        ("creator", "Doe, A. B."),
        ("creator", "Roe, Bob"),
        ("subject", "Salt trade--Ukraine--History--18th century"),
        ("subject", "94(477)"),
        ("description", "How salt travelled north."),
        ("publisher", "Музей книги (Львів). Відділ рукописів"),
        ("contributor", "Poe, Eve"),
        ("date", "2019-06"),
        ("type", "Text"),
        ("type", "Text.Article"),
        ("format", "text/html"),
        ("format", "12 pages"),
        ("identifier", "http://journal.example/5/2"),
        ("identifier", "https://doi.org/10.1234/salt.5"),
        ("identifier", "http://journal.example/5/2.pdf"),
        ("source", "Steppe Studies; Vol. 5, no. 2, p. 10-21"),
        ("language", "eng"),
        ("relation", "Steppe Studies"),
        ("relation", "ISSN 0317-8471"),
        ("rights", "https://creativecommons.org/licenses/by/4.0/"),
    ]


def test_the_card_of_a_chapter():
    assert written("card", [CHAPTER]).decode().replace("\xa0", " ").splitlines() == [
        "Гнатюк, О. П.",
        "    Млини на Південному Бузі [Електронний ресурс] / О. П. Гнатюк. — Електронні",
        "текстові дані. — [Б. м.] : Вінницька міська бібліотека, 2004. — Назва з",
        "метаданих ресурсу. — Режим доступу: http://lib.example/mlyny/2.html (дата",
        "звернення: 20.12.2026).",
        "",
        "    Розділ із книжки про водяні млини.",
        "    Джерело: О. П. Гнатюк, Млини Поділля, 1928",
        "    © Вінницька міська бібліотека.",
        "",
        "    1. Млини. 2. Поділля. I. Лисенко, І. В.",
    ]


def test_the_card_of_an_article_names_its_host():
    card = " ".join(written("card", [ARTICLE], ENGLISH).decode().split())
    assert card.startswith(
        "UDC 94(477) Doe, A. B. The salt roads [Electronic resource] : trade in the steppe = Соляні шляхи "
        "/ A. B. Doe, Bob Roe ; editor Eve Poe // Steppe Studies. — 2019. — Vol. 5, no. 2. — P. 10-21. "
        "— ISSN 0317-8471"
    )


@pytest.mark.parametrize("one", [CHAPTER, ARTICLE], ids=["chapter", "article"])
def test_a_page_with_the_meta_tags_gives_the_same_description(one):
    def told(statements):
        keys = ("element", "qualifier", "value", "scheme", "lang", "kind", "role", "uri")
        return {tuple(map(found.get, keys)) for found in statements if found["qualifier"] != "gathered"}

    Path("page.html").write_bytes(
        b'<html><head><meta charset="utf-8">%b</head>' % written("html-meta", [one])
    )
    read = harvester("describe", "page.html", "--url", one.description.url, "--format", "jsonl").stdout
    assert told(json.loads(read)["statements"]) == told(json.loads(written("jsonl", [one]))["statements"])
