import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.extractors.documents import pdf as pdf_reader
from harvester.extractors.documents import read_document
from harvester.extractors.page import NoResource, Page
from pipelines.choose import choose
from pipelines.normalise import normalise
from tests.support.documents import archive, docx, epub, odt, pdf

LIMIT = 2**20
BODY = [(12, "У статті розглянуто історію фонду та його склад, а також шляхи надходження видань.")] * 4
TITLE_PAGE = [
    (14, "МІНІСТЕРСТВО ОСВІТИ І НАУКИ УКРАЇНИ"),
    (12, "УДК 025.32"),
    (14, "Коваль Олена Миколаївна"),
    (18, "Стародруки у фондах"),
    (18, "обласних бібліотек"),
    *BODY,
    (12, "Київ – 2019"),
]


def read(body, name="file", **headers):
    return read_document(Page(f"http://lib.example/{name}", body, name, headers), LIMIT)


def described(body, name="file"):
    return choose(normalise(read(body, name)), frozenset())


def values(description, element):
    return [statement.value for statement in description.all(element)]


def test_xmp_leads_and_info_fills_in():
    xmp = "<dc:title><rdf:Alt><rdf:li>Мапи річок</rdf:li></rdf:Alt></dc:title><dc:date>1998</dc:date>"
    info = {"Title": "Old title", "Author": "Ann Doe; Bob Roe", "CreationDate": "D:20030211161142+08'00'"}
    found = described(pdf(info=info, xmp=xmp, pages=3))
    assert (found.title, found.creators, found.date) == ("Мапи річок", ["Doe, Ann", "Roe, Bob"], "1998")
    assert {"application/pdf", "3 pages"} <= set(values(found, "format"))
    assert found.first("date", "gathered").origin == "http"


@pytest.mark.parametrize(
    "body",
    [
        pdf(
            TITLE_PAGE, {"Title": "Microsoft Word - дис.doc", "Author": "User", "CreationDate": "D:20210101"}
        ),
        docx("<dc:title>Документ1</dc:title><dc:creator>Олена</dc:creator>", TITLE_PAGE),
    ],
    ids=["pdf", "docx"],
)
def test_the_first_page_stands_in_for_junk_properties(body):
    found = described(body)
    assert (found.title, found.date) == ("Стародруки у фондах обласних бібліотек", "2019")
    assert (found.creators, found.languages) == (["Коваль, Олена Миколаївна"], ["ukr"])
    assert (found.first("subject").value, found.first("subject").scheme) == ("025.32", "UDC")
    assert (found.main_title.origin, found.main_title.guess) == ("text", True)


def test_on_a_page_in_one_size_the_title_is_in_capitals():
    found = described(pdf([(12, "О. М. КОВАЛЬ"), (12, "СТАРОДРУКИ У ФОНДАХ"), *BODY]))
    assert (found.title, found.creators) == ("СТАРОДРУКИ У ФОНДАХ", ["Коваль, О. М."])


def test_running_text_gives_no_title():
    assert described(pdf(BODY)).title is None


@pytest.mark.parametrize("title", ["untitled", "report.qxd", "scan_0001", "C:\\Мои документы\\звіт", "zvit"])
def test_junk_titles_are_dropped(title):
    assert read(pdf(info={"Title": title}), "zvit.pdf").title is None


def test_info_in_windows_1251_is_read():
    assert (
        read(pdf(info={"Title": "Звіт про роботу".encode("cp1251").decode("latin-1")})).title
        == "Звіт про роботу"
    )


def test_an_epub():
    found = described(
        epub(
            '<dc:title>1984</dc:title><dc:title id="s">A novel</dc:title><dc:language>uk</dc:language>'
            '<meta refines="#s" property="title-type">subtitle</meta>'
            '<dc:creator opf:file-as="Ruiz Soto, Paloma">Paloma Ruiz Soto</dc:creator>'
            '<dc:creator opf:role="trl">Олена Коваль</dc:creator>'
            '<dc:contributor opf:role="bkp">Maker</dc:contributor>'
            "<dc:identifier>urn:uuid:1</dc:identifier><dc:identifier>urn:isbn:9780306406157</dc:identifier>"
        )
    )
    assert (found.title, found.creators, found.languages) == ("1984: A novel", ["Ruiz Soto, Paloma"], ["ukr"])
    assert [(one.value, one.role) for one in found.all("contributor")] == [("Коваль, Олена", "translator")]
    assert set(values(found, "identifier")) == {"978-0-306-40615-7", "http://lib.example/file"}


def test_an_odt_is_by_its_first_author_and_not_by_who_saved_it():
    meta = "<m:initial-creator>Ann Doe</m:initial-creator><dc:creator>Bob Roe</dc:creator>"
    found = described(odt(meta, f"<h>River<s/>charts</h><p>{BODY[0][1]}</p>"))
    assert (found.title, found.creators) == ("River charts", ["Doe, Ann"])
    assert "3 pages" in values(found, "format")


def test_a_pdf_that_only_forbids_copying_is_read():
    assert read(pdf(info={"Title": "River charts"}, password="")).title == "River charts"


@pytest.mark.parametrize(
    ("body", "name", "fault"),
    [
        (pdf(info={"Title": "River charts"}, password="secret"), "a", "PDF file is encrypted"),
        (odt(manifest="<encryption-data/>"), "a", "ODT file is encrypted"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "a.docx", "DOCX file is encrypted"),
        (pdf()[:150], "a", "PDF file is damaged"),
        (epub("")[:100], "a.epub", "EPUB file is damaged"),
    ],
    ids=range(5),
)
def test_an_unreadable_document_gets_a_minimal_description(body, name, fault):
    found = read(body, name)
    assert {statement.element for statement in found.statements} == {"format", "type", "identifier", "date"}
    assert fault in found.warnings[0]


def test_an_archive_that_inflates_past_the_limit_is_not_unpacked():
    found = read(archive({"word/document.xml": " " * (LIMIT + 1)}))
    assert "is over the size limit when it is unpacked" in found.warnings[0]


def test_a_page_that_inflates_past_the_limit_costs_only_its_text():
    found = read(pdf(info={"Title": "River charts"}, content=b" " * 2 * LIMIT))
    assert found.title == "River charts"
    assert "too much time or memory" in found.warnings[0]


def test_reading_a_pdf_ends_when_its_time_is_up(monkeypatch):
    monkeypatch.setattr(pdf_reader, "CPU_SECONDS", 0)
    assert "too much time or memory" in read(pdf(TITLE_PAGE)).warnings[0]


def test_entities_are_not_expanded(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("secret", encoding="utf-8")
    prologue = f'<!DOCTYPE c [<!ENTITY a "inner"><!ENTITY b SYSTEM "{secret.as_uri()}">]>'
    assert read(docx("<dc:title>River &a;&b;charts</dc:title>", prologue=prologue)).title == "River charts"


@pytest.mark.parametrize(
    ("body", "name"),
    [(b"<html>Sign in to read %PDF-1.4", "a.pdf"), (b"User-agent: *", "robots.txt")],
    ids=range(2),
)
def test_other_things_are_no_documents(body, name):
    assert read(body, name) is None


def test_an_archive_of_pages_does_not_pass_for_a_page():
    found = read(archive({"mimetype": "<html><title>Річки</title>"}), "a.zip")
    assert found == NoResource("unsupported", "an archive is not catalogued as a whole")


SAMPLES = {"pdf": pdf(TITLE_PAGE), "docx": docx("", TITLE_PAGE), "epub": epub("<dc:title>A</dc:title>")}


@given(st.sampled_from(list(SAMPLES)), st.integers(10, 1000), st.binary(min_size=1, max_size=8))
def test_damage_anywhere_raises_nothing(kind, place, damage):
    body = SAMPLES[kind]
    assert read(body[:place] + damage + body[place + len(damage) :], f"a.{kind}") is not None
