import io

import pymarc
import pypdf
import pytest

from mappings.authority.drafting import draft
from mappings.model import ELEMENTS
from pipelines.catalogue import editing, intake
from pipelines.catalogue.authorities import changes
from pipelines.catalogue.settling import settle
from pipelines.store import records
from tests.support.records import capture, statement
from tests.support.web import add, page_with

URL = "http://lib.example/mapy"
SAVE = "Save to the catalogue"


@pytest.fixture
def maps(store):
    return add(store, URL, title="Мапи Подiлля", date="2003", subject=["мапи", "Поділля"])


def described(store, record_id):
    return records.by_id(store, record_id).description


def origins(description, element):
    return [(found.value, found.origin) for found in description.all(element) if not found.is_gathered]


def retitle(visitor, record_id, title):
    form = visitor.open(f"/records/{record_id}/edit")
    return form.press(SAVE, {form.field("title"): title})


def test_a_fetched_page_fills_the_form_and_only_changes_become_edits(olena, store, serve):
    site = serve({"/a": page_with(Title="Мапи", Creator="Гнатюк, Олена", Date_issued="5 лютого 2003 р.")})
    form = olena.open("/editor").press("Fill the form", {"url": site.url("/a")})
    assert [found.get("id") for found in form.all("fieldset")] == list(ELEMENTS)
    assert "has Dublin Core for 3 elements" in form.text()
    assert "Dublin Core DC.Date.issued · found as “5 лютого 2003 р.”" in form.text("#date")
    assert records.by_url(store, site.url("/a")) is None
    saved = form.press(SAVE, {form.field("title"): "Мапи  Поділля", "topic": "Краєзнавство"})
    record = records.by_url(store, site.url("/a"))
    assert (saved.text("h1"), record.topic) == ("Мапи Поділля", "Краєзнавство")
    assert origins(record.description, "title") == [("Мапи Поділля", "edit")]
    assert origins(record.description, "creator") == [("Гнатюк, Олена", "dc")]
    assert [list(edit.changes) for edit in editing.history(store, record.id)] == [["title"]]
    again = olena.open("/editor").press("Fill the form", {"url": site.url("/a")})
    assert (again.values("title"), "in the catalogue already" in again.text()) == (["Мапи Поділля"], True)


def test_the_form_says_when_a_page_has_no_dublin_core(olena, serve):
    site = serve({"/a": "<title>Salt roads</title><p>Trade in the steppe."})
    form = olena.open("/editor").press("Fill the form", {"url": site.url("/a")})
    assert ("has no Dublin Core" in form.text(), "Plain HTML" in form.text("#title")) == (True, True)


def test_a_page_that_cannot_be_fetched_can_be_described_by_hand(olena, store, serve):
    url = serve().url("/gone")
    refused = olena.open("/editor").press("Fill the form", {"url": url})
    assert "404" in refused.text("[role=alert]")
    form = refused.press("Start with an empty form")
    assert form.press(SAVE, {form.field("title"): "Мапи"}).text("h1") == "Мапи"
    assert origins(records.by_url(store, url).description, "identifier") == [(url, "url")]


def test_an_uploaded_file_is_saved_once_it_has_an_address(olena, store):
    writer, pdf = pypdf.PdfWriter(), io.BytesIO()
    writer.add_blank_page(200, 200)
    writer.add_metadata({"/Title": "Водяні млини Поділля"})
    writer.write(pdf)
    form = olena.open("/editor").press(
        "Fill the form", files={"file": ("C:\\Мої\\млини.pdf", pdf.getvalue())}
    )
    assert form.values("title") == ["Водяні млини Поділля"]
    assert "file:" not in form.text(".previews")
    asking = form.press(SAVE, {form.field("date"): "2004"})
    assert (asking.status, asking.values("date")) == (400, ["2004"])
    asking.press(SAVE, {"address": "lib.example/mlyny.pdf"})
    saved = records.by_url(store, "https://lib.example/mlyny.pdf").description
    assert (saved.date, [found.value for found in saved.all("identifier")]) == ("2004", [saved.url])


def test_a_saved_page_in_windows_1251_converts_in_both_encodings_with_nothing_stored(olena, store):
    body = page_with(Title="Їжаки Поділля").replace("utf-8", "windows-1251").encode("cp1251")
    form = olena.open("/editor").press("Fill the form", {"url": URL}, files={"file": ("a.html", body)})
    typed = {form.field("creator"): "Олена Гнатюк", form.field("creator", "kind"): "person"}
    for button, encoding in (("UTF-8", "utf-8"), ("Windows-1251", "cp1251")):
        [record] = pymarc.MARCReader(form.send(button, typed).content, to_unicode=False)
        assert [record[tag]["a"].decode(encoding) for tag in ("200", "700")] == ["Їжаки Поділля", "Гнатюк"]
    previews = form.press("preview", typed)
    assert '<meta name="DC.Creator.PersonalName" content="Гнатюк, Олена">' in previews.text("#meta-tags")
    assert records.by_url(store, URL) is None


def test_saving_an_untouched_form_changes_nothing(olena, store):
    record_id = add(
        store, URL,
        statement("description", "Перший абзац.\nДругий абзац.", lang="x-local"),
        statement("subject.genre", "мапи", scheme="Локальна"),
        statement("creator", "Doe, A.", uri="https://orcid.org/0000-0002-1825-0097", contact="a@lib.example"),
        statement("date.gathered", "2026-12-20T10:30:00Z", "http"),
        title="Мапи & <плани>", type="Атлас", contributor="Світоч", language="uk", date="колись",
    )  # fmt: skip
    before = records.by_id(store, record_id)
    form = olena.open(f"/records/{record_id}/edit")
    form.press("preview").press(SAVE, {form.field("language"): "українська"})
    assert (records.by_id(store, record_id), editing.history(store, record_id)) == (before, [])


def test_unknown_qualifiers_and_schemes_outlive_a_change_of_the_value(olena, store):
    record_id = add(store, URL, statement("subject.genre", "мапи", scheme="Локальна", lang="uk"))
    form = olena.open(f"/records/{record_id}/edit")
    form.press(SAVE, {form.field("subject"): "атласи"})
    [found] = described(store, record_id).all("subject")
    assert (found.value, found.qualifier, found.scheme, found.lang) == ("атласи", "genre", "Локальна", "uk")


def test_values_are_added_moved_and_removed_without_javascript(olena, store, maps):
    form = olena.open(f"/records/{maps}/edit").press("add subject")
    form = form.press(form.all("#subject .up")[2].get("value"), {form.field("subject", row=2): "атласи"})
    form = form.press(form.all("#subject .remove")[0].get("value"))
    form.press(SAVE, {form.field("date"): ""})
    assert origins(described(store, maps), "subject") == [("атласи", "edit"), ("Поділля", "dc")]
    assert described(store, maps).date is None


def test_the_form_asks_for_the_kind_of_an_unclear_name(olena, store):
    record_id = add(store, URL, title="Мапи", creator="Світоч")
    form = olena.open(f"/records/{record_id}/edit")
    assert "Is this a person" in form.text("#creator")
    form.press(SAVE, {form.field("creator", "kind"): "body"})
    assert [found.kind for found in described(store, record_id).all("creator")] == ["body"]


def test_a_suggested_heading_can_be_taken(olena, store):
    heading = changes.add(store, draft("Вінницька обласна наукова бібліотека", variants=["ВОНБ"])).heading
    record_id = add(store, URL, title="Мапи", publisher="Вінницька обласна бібліотека")
    assert olena.get("/suggestions", params={"q": "вонб"}).json() == [
        {"name": heading.display, "kind": "body"}
    ]
    olena.open(f"/records/{record_id}/edit").press(heading.display).press(SAVE)
    assert [found.heading for found in described(store, record_id).all("publisher")] == [heading]


def test_a_harvest_while_the_form_is_open_is_not_undone_by_saving(olena, store, maps):
    form = olena.open(f"/records/{maps}/edit")
    add(store, URL, title="Мапи Подiлля", date="2005")
    form.press(SAVE, {form.field("title"): "Мапи"})
    assert (described(store, maps).title, described(store, maps).date) == ("Мапи", "2005")


def test_a_change_to_an_edited_element_is_flagged_and_can_be_followed(olena, store, maps):
    retitle(olena, maps, "Мапи")
    add(store, URL, title="Старі мапи", date="2003")
    assert olena.open("/review", queue="conflict").texts(".entry h2") == ["Мапи"]
    form = olena.open(f"/records/{maps}/edit")
    assert "since the correction, to: Старі мапи" in form.text("#title")
    form.press("Follow the site").press(SAVE)
    add(store, URL, title="Давні мапи", date="2003")
    assert (described(store, maps).title, records.by_id(store, maps).conflicts) == ("Давні мапи", ())


def test_two_people_do_not_overwrite_each_other(web, olena, store, maps):
    ivans = web.cataloguer("ivan").open(f"/records/{maps}/edit")
    olenas = olena.open(f"/records/{maps}/edit")
    olenas.press(SAVE, {olenas.field("title"): "Назва Олени", olenas.field("date"): "2004"})
    refused = ivans.press(SAVE, {ivans.field("title"): "Назва Івана", ivans.field("rights"): "CC0"})
    assert (refused.status, "olena has saved: Назва Олени" in refused.text("#title")) == (409, True)
    assert (refused.values("title"), refused.values("date")) == (["Назва Івана"], ["2004"])
    assert (described(store, maps).title, described(store, maps).all("rights")) == ("Назва Олени", [])
    refused.press(SAVE)
    final = described(store, maps)
    assert (final.title, final.date, origins(final, "rights")) == ("Назва Івана", "2004", [("CC0", "edit")])


def test_two_people_may_change_different_elements_at_once(web, olena, store, maps):
    ivans = web.cataloguer("ivan").open(f"/records/{maps}/edit")
    retitle(olena, maps, "Мапи")
    assert ivans.press(SAVE, {ivans.field("date"): "2004"}).status == 200
    assert (described(store, maps).title, described(store, maps).date) == ("Мапи", "2004")


def test_edits_have_a_history_and_are_undone_one_by_one(olena, store, maps):
    harvested = described(store, maps).title
    retitle(olena, maps, "Перша")
    history = retitle(olena, maps, "Друга").follow("History")
    assert (history.texts("#edits del"), history.texts("#edits ins")) == (
        ["Перша", harvested],
        ["Друга", "Перша"],
    )
    undone = history.press("Undo")
    assert described(store, maps).title == "Перша"
    assert history.press("Undo").status == 409
    undone.press("Undo", {"edit": str(editing.history(store, maps)[0].n)})
    assert described(store, maps).title == harvested


def test_a_hidden_record_stays_hidden_until_it_is_shown_again(web, olena, store, maps):
    hidden = olena.open(f"/records/{maps}").press("Hide")
    add(store, URL, title="Старі мапи", date="2003")
    assert web.reader().open(f"/records/{maps}").status == 404
    hidden.press("Show again")
    assert web.reader().open(f"/records/{maps}").text("h1") == "Старі мапи"


def test_a_draft_that_was_tampered_with_is_refused(olena, maps):
    form = olena.open(f"/records/{maps}/edit")
    assert form.press(SAVE, {"draft": form.all("[name=draft]")[0].value[:-4]}).status == 403


@pytest.mark.parametrize("is_published", [True, False])
def test_a_form_left_open_while_its_record_is_merged_saves_to_the_other(olena, store, maps, is_published):
    twin = intake.save(store, capture(f"{URL}-2", title="Мапи Подiлля")).id
    if is_published:
        settle(store)
    form = olena.open(f"/records/{twin}/edit")
    assert intake.move(store, f"{URL}-2", URL)
    saved = form.press("preview").press(SAVE, {form.field("title"): "Атлас"})
    assert (saved.url.endswith(maps), described(store, maps).title) == (True, "Атлас")
    assert olena.open(f"/records/{twin}").url.endswith(maps if is_published else twin)


def test_saving_a_page_leaves_a_crawl_of_its_site_unsettled(olena, store, serve):
    site = serve({"/a": page_with(Title="Мапи")})
    crawled = intake.save(store, capture(site.url("/b"), title="Ноти")).id
    olena.open("/editor").press("Fill the form", {"url": site.url("/a")}).press(SAVE)
    assert store.column("SELECT id FROM records WHERE NOT settled") == [crawled]


def test_a_snapshot_brings_its_address_and_a_book_its_own_properties(olena):
    snapshot = (
        f"From: <Saved by Blink>\r\nSnapshot-Content-Location: {URL}\r\nMIME-Version: 1.0\r\n"
        'Content-Type: multipart/related; type="text/html"; boundary="B"\r\n\r\n--B\r\n'
        f"Content-Type: text/html\r\nContent-Location: {URL}\r\n\r\n{page_with(Title='Мапи')}\r\n--B--\r\n"
    )
    form = olena.open("/editor").press("read", files={"file": ("a.mhtml", snapshot.encode())})
    assert (form.values("title"), form.values("identifier")) == (["Мапи"], [URL])
    book = (
        '<?xml version="1.0" encoding="windows-1251"?>'
        '<FictionBook xmlns="http://www.gribuser.ru/xml/fictionbook/2.0"><description><title-info>'
        "<author><first-name>Олена</first-name><last-name>Гнатюк</last-name></author>"
        "<book-title>Млини</book-title></title-info></description><body/></FictionBook>"
    )
    form = olena.open("/editor").press("read", files={"file": ("a.fb2", book.encode("cp1251"))})
    assert (form.values("title"), form.values("creator")) == (["Млини"], ["Гнатюк, Олена"])
    assert "FB2 properties" in form.text("#title")


def test_a_file_of_marc_records_is_not_described_as_a_text(olena):
    records_file = ("a.txt", "#200: ^AМлини\r\n#920: PAZK\r\n*****\r\n".encode())
    assert "MARC records" in olena.open("/editor").press("read", files={"file": records_file}).text(
        "[role=alert]"
    )
