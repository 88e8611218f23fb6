"""The way of a librarian and of a reader, in real Chromium against `harvester serve`."""

import re
from pathlib import Path
from urllib.parse import urljoin

import pymarc
import pytest
from playwright.sync_api import expect

from mappings.authority.drafting import draft
from pipelines.catalogue.authorities import changes
from tests.support.browser import go, new_page, press
from tests.support.web import add, page_with, served


@pytest.fixture
def link(request, store):
    """The one-time link: of the command itself for a test that harvests, else of a server in this process."""
    if not getattr(request, "param", False):
        app = request.getfixturevalue("web").app
        yield app.origin + app.state.door.one_time_path()
        return
    Path("harvester.toml").write_text("[crawl]\ndelay = 0\n[web]\nallow_private_addresses = true\n", "utf-8")
    with served() as process:
        yield process.link


@pytest.fixture
def page(chromium, link):
    """Signed in."""
    with new_page(chromium, urljoin(link, "/")) as page:
        page.goto(link)
        page.goto("/")
        yield page


@pytest.mark.parametrize("link", [True], ids=["harvester serve"], indirect=True)
def test_harvest_search_edit_harvest_again_and_download(page, serve):
    home = '<title>Бібліотека</title><p>Видання бібліотеки: <a href="/mlyny">млини</a>'
    site = serve({"/": home, "/mlyny": page_with(Title="Водяні млини Подоля", Date="2003")})
    go(page, "Sources")
    page.get_by_label("Address of the site").fill(site.url())
    press(page, "Try it")
    page.get_by_label("Name", exact=True).fill("Бібліотека")
    press(page, "Add")
    expect(page.locator("#progress [role=status]")).to_have_text(re.compile(r"Finished\s+New: 2"))

    go(page, "Search")
    page.get_by_label("Keywords").fill("водяними млинами")
    page.keyboard.press("Enter")
    expect(page.locator("mark")).to_have_text(["Водяні", "млини"])
    go(page, "Водяні млини Подоля")
    record = page.url
    go(page, "Edit")
    page.get_by_role("textbox", name="Title").fill("Водяні млини Поділля")
    expect(page.locator("#preview-unimarc")).to_contain_text("$aВодяні млини Поділля")
    expect(page.locator("#meta-tags")).to_contain_text('content="Водяні млини Поділля"')
    press(page, "Save to the catalogue")
    expect(page.get_by_role("status")).to_have_text("The record is saved.")

    site.pages["/mlyny"] = page_with(Title="Водяні млини Подоля", Date="2005")
    go(page, "Sources")
    press(page, "Harvest now")
    expect(page.locator("#standings")).to_contain_text(re.compile(r"Finished.*Changed: 1", re.DOTALL))

    page.goto(record)
    page.get_by_label("Format of the file").select_option(label="UNIMARC (ISO 2709), Windows-1251")
    with page.expect_download() as download:
        press(page, "Download")
    [marc] = pymarc.MARCReader(download.value.path().read_bytes(), to_unicode=False)
    assert (marc["200"]["a"].decode("cp1251"), marc["210"]["d"]) == ("Водяні млини Поділля", b"2005")


def test_the_editor_on_an_uploaded_page_by_keyboard(page, store):
    changes.add(store, draft("Вінницька обласна наукова бібліотека", variants=["ВОНБ"]))
    Path("saved.html").write_text(page_with(Title="Мапи", Subject="мапи; плани"), "utf-8")
    go(page, "New record")
    page.get_by_label("Or a file").set_input_files("saved.html")
    press(page, "Fill the form")
    page.get_by_role("button", name="Add: Subject").press("Enter")
    page.keyboard.type("атласи")
    page.keyboard.press("Enter")
    page.locator("#subject").get_by_role("button", name="Move up").last.press("Enter")
    page.locator("#subject").get_by_role("button", name="Remove").first.press("Enter")
    expect(page.locator("#preview-unimarc")).to_contain_text("610 0#$aатласи$aплани")

    press(page, "+ Publisher")
    page.keyboard.type("ВОНБ")
    expect(page.locator("#headings option")).to_have_attribute(
        "value", "Вінницька обласна наукова бібліотека"
    )
    with page.expect_download() as download:
        press(page, "UTF-8")
    [marc] = pymarc.MARCReader(download.value.path().read_bytes(), force_utf8=True)
    assert (marc["610"].get_subfields("a"), marc["210"]["c"]) == (["атласи", "плани"], "ВОНБ")


def test_the_link_that_the_viewer_offers_works_from_another_site(page, store, serve):
    page.goto("/view")
    site = serve({"/mapy": page.locator("#snippet").text_content()})
    add(store, site.url("/mapy"), title="Мапи Поділля")
    page.goto(site.url("/mapy"))
    go(page, "DC.Metadata")
    expect(page.locator(".card")).to_contain_text("Мапи Поділля")


def test_pages_fit_a_phone_and_label_their_fields(page, store, serve):
    url = serve().url("/" + "довга" * 30)
    heading = changes.add(store, draft("Міська бібліотека")).heading
    record = "/records/" + add(
        store, url, title="Мапи" * 30, creator="Світоч" * 20, date="колись", publisher="Міська"
    )
    page.set_viewport_size({"width": 340, "height": 700})
    paths = "/ /search?advanced=1 /browse /new /view /editor /review /missing-bodies /authorities /sources"
    paths += " /rules /bulk /subjects /udc"
    for path in (
        *paths.split(),
        record,
        f"{record}/edit",
        f"{record}/history",
        f"{record}/review",
        f"{record}/section",
        f"{record}?tab=cite",
        f"/authority-editor?id={heading.id}",
    ):
        page.goto(f"{path}{'&' if '?' in path else '?'}lang=uk")
        assert page.evaluate("document.documentElement.scrollWidth") <= 340, path
        fields = page.locator(
            "input:not([type=hidden], [aria-label], [aria-labelledby]), select:not([aria-label])"
        )
        assert (
            fields.evaluate_all("all => all.filter(one => !one.labels.length).map(one => one.name)") == []
        ), path
