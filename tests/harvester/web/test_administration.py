import re
from dataclasses import replace
from pathlib import Path

import pytest

from harvester.config.settings import load_settings
from mappings.cataloguing import Agency, Cataloguing
from pipelines.store import records, sources, users
from pipelines.store.connection import Store
from tests.support.web import PASSWORD, Page, add

SETTINGS = Path("harvester.toml")
SETUP = {"agency.name": "Міська бібліотека", "agency.code": "UA-MB", "name": "olena"}
TWICE = {"password": PASSWORD, "repeated": PASSWORD}


@pytest.fixture
def web(start):
    SETTINGS.write_text("[web]\nallow_private_addresses = true  # the intranet\n", "utf-8")
    return start(allow_private_addresses=True)


@pytest.fixture
def ivan(web, olena, store):
    """A cataloguer who is no administrator."""
    olena.open("/users").press("Add", {"name": "ivan", **TWICE})
    visitor = web.reader()
    visitor.sign_in("ivan")
    return visitor


def test_the_set_up_follows_the_language_of_the_browser(web, store):
    owner = web.reader(headers={"Accept-Language": "uk"})
    form = owner.open(web.app.state.door.one_time_path())
    button = form.text("main button")
    assert form.press(button, SETUP | TWICE | {"repeated": "інший пароль"}).status == 400
    assert (users.all_users(store), load_settings().agency) == ([], Agency())
    page = form.press(button, SETUP | TWICE | {"url": "lib.example/books"})
    assert page.all("[name=url]")[0].value == "https://lib.example/books"
    assert load_settings().agency == Agency("Міська бібліотека", "UA-MB", "UA", "ukr")
    assert (load_settings().web.schedule, users.by_name(store, "olena").is_administrator) == (True, True)
    assert owner.open("/setup").url.endswith("/settings")


def test_settings_are_in_force_at_once_and_open_nothing(olena, web, store):
    record_id = add(store, "http://lib.example/a", title="Мапи")
    assert "under the code DCH" in olena.open("/").text()
    changes = {
        "agency.code": "UA-MB",
        "crawl.delay": "2,5",
        "web.title": "Скарбниця",
        "web.approved_only": "1",
    }
    page = olena.open("/settings").press(
        "Save", changes | {"web.allow_private_addresses": "", "web.proxies": "x"}
    )
    assert (page.text(".brand b"), web.reader().get(f"/records/{record_id}").status_code) == (
        "Скарбниця",
        404,
    )
    assert "UA-MB" in olena.get(f"/records/{record_id}/download", params={"as": "unimarc-text"}).text
    assert "allow_private_addresses = true  # the intranet" in SETTINGS.read_text("utf-8")
    assert load_settings().crawl.delay == 2.5


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("crawl.delay", "nan", "0 or more"),
        ("web.upload_megabytes", "багато", "whole number"),
        ("agency.code", "", "code is empty"),
        ("records.profile", "notes.toml", "no built-in profile"),
    ],
)
def test_a_wrong_setting_is_explained_and_nothing_is_saved(olena, name, value, cause):
    before = SETTINGS.read_bytes()
    page = olena.open("/settings").press("Save", {name: value, "web.title": "Скарбниця"})
    assert (cause in page.text("[role=alert]"), SETTINGS.read_bytes()) == (True, before)
    assert page.all("[name='web.title']")[0].value == "Скарбниця"


def test_an_agency_that_only_the_store_knows_is_not_lost(web, olena, store):
    agency = Agency("Міська", "UA-MB", "UA", "ukr")
    catalogue = web.app.state.catalogue
    web.app.state.catalogue = replace(catalogue, settings=replace(catalogue.settings, agency=agency))
    olena.open("/settings", lang="en").press("Save", {"agency.name": "Обласна"})
    with Store(store.path) as opened:
        assert (
            opened.cataloguing == load_settings().cataloguing == Cataloguing(replace(agency, name="Обласна"))
        )


def test_only_administrators_reach_settings_users_and_backups(ivan):
    token = ivan.token()
    for path in ("/setup", "/settings", "/users", "/backup", "/backup/settings"):
        assert "for administrators" in ivan.open(path).text("h1"), path
    for path in ("/setup", "/settings", "/users", "/users/change", "/backup"):
        assert ivan.post(path, data={"csrf": token}).status_code == 403, path
    assert "Settings" not in ivan.open("/sources").text(".deskbar")


def test_users_are_promoted_given_passwords_and_removed_but_not_by_themselves(olena, ivan, store):
    assert "already" in olena.open("/users").press("Add", {"name": "IVAN", **TWICE}).text("[role=alert]")
    olena.open("/users").press("Make an administrator")
    assert ivan.open("/settings").status == 200
    assert olena.open("/users").press("Remove", {"name": "olena"}).status == 400
    olena.open("/users").press("password", {"password": "новий пароль"})
    assert ("/sign-in" in ivan.open("/review").url, users.is_password(store, "ivan", "новий пароль")) == (
        True,
        True,
    )
    olena.open("/users").press("Remove")
    assert [user.name for user in users.all_users(store)] == ["olena"]


def test_ones_own_password_needs_the_present_one(ivan, store):
    new = {"password": "новий пароль", "repeated": "новий пароль"}
    assert ivan.open("/account").press("Save", {"current": "здогад", **new}).status == 403
    assert "is changed" in ivan.open("/account").press("Save", {"current": PASSWORD, **new}).text()
    assert users.is_password(store, "ivan", "новий пароль")
    assert not users.by_name(store, "ivan").is_administrator


def test_a_backup_is_a_whole_store_and_leaves_nothing_behind(olena, store):
    record_id = add(store, "http://lib.example/a", title="Мапи")
    reply = olena.open("/backup").send("Download a backup")
    assert re.search(r'filename="harvest-\d{8}-\d{6}\.db"', reply.headers["content-disposition"])
    Path("copy.db").write_bytes(reply.content)
    with Store(Path("copy.db")) as copy:
        assert records.by_id(copy, record_id).description.title == "Мапи"
    assert "Last downloaded" in olena.open("/backup").text()
    assert (olena.get("/backup/settings").content, list(Path().glob(".backup*"))) == (
        SETTINGS.read_bytes(),
        [],
    )


def upload(visitor, kind, name, data):
    return visitor.open("/uploads").press(kind, files={"file": (name, data)})


def test_a_list_of_sources_is_loaded_under_the_guards(start, store, monkeypatch):
    async def zones(host):
        return {"private" if host == "intranet.example" else "public"}

    monkeypatch.setattr("harvester.web.sources.form.zones_of", zones)
    listed = "назва;адреса\nМузей;https://museum.example/\nСвоє;http://intranet.example/\n".encode("cp1251")
    page = upload(start().cataloguer(), "sources", r"C:\Мої\сайти.csv", listed)
    assert re.search(r"Added: 1.*row 3: .*private address", page.text("[role=status]"))
    assert [(source.name, source.public_only) for source in sources.every(store)] == [("Музей", True)]


def test_an_authority_file_and_marc_records_are_loaded(olena, store):
    bodies = "#1: 1\n#210: ^AМіська бібліотека\n*****\n".encode("cp1251")
    assert "New: 1" in upload(olena, "authorities", "athrc.txt", bodies).text("[role=status]")
    books = "#200: ^AМапи краю\n#951: ^Ihttp://lib.example/maps\n#920: PAZK\n*****\n".encode()
    assert "New: 1" in upload(olena, "records", "books.txt", books).text("[role=status]")
    assert records.by_url(store, "http://lib.example/maps").description.title == "Мапи краю"


@pytest.mark.parametrize("kind", ["sources", "authorities", "records"])
@pytest.mark.parametrize("data", [b"", b"\x89PNG\r\n\x1a\n\0\0\0\xff\x98"], ids=["empty", "picture"])
def test_a_file_of_another_kind_is_explained(olena, kind, data):
    page = upload(olena, kind, "photo.png", data)
    assert (page.status, "photo.png" in page.text("[role=alert]")) == (400, True)


def test_each_delivery_has_the_news_and_can_be_fetched_again(olena, store):
    add(store, "http://lib.example/a", title="Мапи")
    page = olena.open("/deliveries").press("Add", {"preset": "IRBIS", "name": "ІРБІС «філія»"})
    page = page.press("Make the next file")
    assert "nothing new" in page.text("section")
    add(store, "http://lib.example/b", title="Млини")
    page = olena.open("/deliveries").press("Make the next file")
    second, first = (olena.get(link.get("href")).content.decode() for link in page.all("a[download]"))
    assert [title in file for file in (first, second) for title in ("Мапи", "Млини")] == [
        True,
        False,
        False,
        True,
    ]
    assert not page.press("Remove, with its files").all("a[download]")


def test_a_delivery_takes_no_path_for_a_profile(olena):
    reply = olena.post("/deliveries", data={"csrf": olena.token(), "preset": "Koha", "profile": "notes.toml"})
    assert "no profile of this format" in Page(olena, reply).text("[role=alert]")
