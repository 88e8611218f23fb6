"""axe-core on every page, in both colour schemes, and nothing wider than a phone."""

from dataclasses import replace
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe

from harvester.report import Report
from harvester.server import app as application
from mappings.authority.drafting import draft
from pipelines.catalogue import deliveries, intake, withdrawing
from pipelines.catalogue.authorities import changes
from pipelines.store import records, runs, sources, suggestions, users
from pipelines.subjects import Suggestion
from tests.support.browser import new_page
from tests.support.records import capture, statement
from tests.support.web import PASSWORD, add, page_with

QUERIES = {
    "/search": ["?q=млини", "?q=vkbyb&advanced=1"],
    "/browse": ["?by=udc", "?by=author", "?by=suggested", "?by=suggested&class=94", "?by=year"],
    "/bulk": ["?q=млини"],
    "/sources/show": ["?name=Музей"],
    "/records/{record_id}": ["", "?tab=unimarc", "?tab=cite"],
}


@pytest.fixture
def names(store):
    """A catalogue with something on every page."""
    heading = changes.add(store, draft("Міська бібліотека")).heading
    record_id = add(
        store, "http://lib.example/books/mills", statement("subject", "908(477)", scheme="UDC"),
        statement("creator", "Світоч", "text", guess=True), title="Водяні млини Поділля", date="колись",
        publisher="Міська бібліотека", contributor="Обласний архів", description="Про млини на Бузі.",
    )  # fmt: skip
    sources.put(store, sources.Source("Музей", "http://museum.example/"))
    for number in range(8):
        url = f"http://museum.example/{('виставки', 'news/2020')[number % 2]}/{number}"
        saved = intake.save(store, replace(capture(url, title=f"Експонат {number}"), source_name="Музей"))
        if number < 6:
            withdrawing.propose_address(store, url, "gone", "run")
    withdrawing.conclude(store, "run")
    number, record = records.number_of(store, saved.id), records.by_id(store, saved.id)
    suggestions.put(store, number, record, suggestions.Basis("", 0, b""), [Suggestion("UDC", "94", 0.8, ())])
    report = Report()
    report.add("new")
    report.add("failed", "http://museum.example/a", "HTTP 500")
    runs.update(store, runs.begin(store, "Музей", report.to_json()), "done", report.to_json())
    deliveries.add(store, deliveries.PRESETS["IRBIS"])
    deliveries.deliver(store, "IRBIS")
    Path("harvester.toml").write_text("")
    return {"record_id": record_id, "authority_id": heading.id}


def addresses(names):
    routes = (route for module in application.PAGES for route in module.router.routes)
    for path in sorted({route.path for route in routes if "GET" in route.methods}):
        address = path.replace(":path", "").format(**names)
        yield from (address + query for query in QUERIES.get(path, [""]))


def faults_of(page):
    found = []
    for scheme, width, rules in (("light", 1280, None), ("dark", 340, ["color-contrast", "target-size"])):
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 800})
        options = {"resultTypes": ["violations"]} | ({"runOnly": rules} if rules else {})
        found += [
            (page.url, scheme, violation["id"], violation["nodes"][0]["html"])
            for violation in Axe().run(page, options=options).response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
    return found + [(page.url, "too wide")] * (page.evaluate("document.documentElement.scrollWidth") > width)


def test_no_page_has_a_serious_fault(chromium, web, store, names, serve):
    site = serve({"*": page_with('<a href="/a/1">1</a> <a href="/a/2">2</a>', Title="Мапи")})
    with new_page(chromium, web.app.origin, "uk") as page:
        page.goto(web.app.state.door.one_time_path())
        page.goto("/setup")
        faults = faults_of(page)
        for name in ("ivan", "olena"):
            users.set_user(store, name, PASSWORD)
        page.goto("/sign-in")
        faults += faults_of(page)
        page.fill("[name=name]", "olena")
        page.fill("[name=password]", PASSWORD)
        page.click("main button")
        page.wait_for_selector(".deskbar")
        for address in addresses(names):
            if "html" in page.request.head(address).headers["content-type"]:
                page.goto(address)
                faults += faults_of(page)
        page.goto(f"/sources/new?url={site.url()}")
        page.click("main button")
        page.wait_for_selector("#trial")
        faults += faults_of(page)
    assert not faults, "\n".join(map(str, faults))
