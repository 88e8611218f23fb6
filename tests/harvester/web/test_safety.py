import mimetypes
import socket
from datetime import timedelta

from harvester.server import app as application
from harvester.web.attempts import WINDOW_SECONDS, Attempts
from harvester.web.visit import SESSION_COOKIE
from mappings.model import ELEMENTS
from pipelines.capture import Capture
from pipelines.catalogue import intake
from pipelines.store import records, sources, users
from tests.support.programs import harvester
from tests.support.records import description, statement
from tests.support.web import PASSWORD, Page, add, page_with

PUBLIC_PAGES = {
    "/", "/browse", "/new", "/new.atom", "/robots.txt", "/search", "/search/download", "/view", "/sign-in",
    "/sitemap.xml", "/help",
    "/records/{record_id}", "/records/{record_id}/download", "/authorities/{authority_id:path}",
}  # fmt: skip


def routes(method):
    return [
        route.path for page in application.PAGES for route in page.router.routes if method in route.methods
    ]


def test_all_but_reading_needs_a_user(web, store):
    record_id, stranger = add(store, "http://lib.example/a", title="Мапи"), web.reader()
    for path in set(routes("GET")) - PUBLIC_PAGES:
        assert "/sign-in?next=" in stranger.open(path.format(record_id=record_id)).url, path
    users.set_user(store, "olena", PASSWORD)
    token = stranger.open("/sign-in").all("[name=csrf]")[0].value
    for path in set(routes("POST")) - {"/sign-in", "/sign-out"}:
        assert stranger.post(path.format(record_id=record_id), data={"csrf": token}).status_code == 403, path


def test_every_form_needs_its_own_sessions_token(web, olena, store):
    record_id, other_token = add(store, "http://lib.example/a", title="Мапи"), web.cataloguer("ivan").token()
    foreign = {"data": {"csrf": olena.token()}, "headers": {"Sec-Fetch-Site": "cross-site"}}
    for path in routes("POST"):
        for attempt in ({}, {"data": {"csrf": "ї"}}, {"data": {"csrf": other_token}}, foreign):
            assert olena.post(path.format(record_id=record_id), **attempt).status_code == 403, path
    assert not records.by_id(store, record_id).hidden


def test_a_form_with_its_fields_missing_is_no_server_error(olena, store):
    record_id, token = add(store, "http://lib.example/a", title="Мапи"), olena.token()
    for path in set(routes("POST")) - {"/sign-out"}:
        assert olena.post(path.format(record_id=record_id), data={"csrf": token}).status_code < 500, path


def test_signing_in_leads_back_and_signing_out_ends_the_session(web, store):
    users.set_user(store, "Олена", PASSWORD)
    visitor = web.reader()
    form = visitor.open("/review", queue="guess")
    before = visitor.cookies[SESSION_COOKIE]
    assert "wrong" in form.press("Sign in", {"name": "Олена", "password": "інший пароль"}).text()
    page = form.press("Sign in", {"name": "олена", "password": PASSWORD})
    cookie = page.response.history[0].headers.get_list("set-cookie")[-1].lower()
    session = visitor.cookies[SESSION_COOKIE]
    assert page.url.endswith("/review?queue=guess")
    assert (session != before, "httponly" in cookie, "samesite=lax" in cookie) == (True, True, True)
    page.press("Sign out")
    assert "/sign-in" in web.reader(cookies={SESSION_COOKIE: session}).open("/review").url


def test_signing_in_never_leads_to_another_site(olena):
    for target in ("//127.0.0.2/", "http://127.0.0.2/", "/\\127.0.0.2", "/\t/127.0.0.2", "/a\r\nX: y"):
        assert (
            olena.get("/sign-in", params={"next": target}, follow_redirects=False).headers["location"] == "/"
        )


def test_no_path_turns_the_pages_own_links_into_foreign_ones(reader):
    page = reader.open(f"{reader.base_url}//127.0.0.2/")
    assert (page.status, page.all("a[href^='//']")) == (404, [])


def test_guessing_is_stopped_for_one_address_as_the_proxy_names_it(web, store):
    users.set_user(store, "olena", PASSWORD)
    guesser = web.reader(headers={"X-Forwarded-For": "127.0.0.5"})
    assert [guesser.sign_in(password="guess").status for _ in range(6)] == [403] * 5 + [429]
    assert guesser.sign_in().status == 429
    assert web.reader(headers={"X-Forwarded-For": "127.0.0.6"}).sign_in().status == 200


def test_forwarding_headers_of_an_unknown_proxy_count_for_nothing(start, store):
    web = start(proxies=())
    users.set_user(store, "olena", PASSWORD)
    visitors = [web.reader(headers={"X-Forwarded-For": f"127.0.0.{number}"}) for number in range(2, 8)]
    assert [visitor.sign_in(password="guess").status for visitor in visitors][-1] == 429


def test_attempts_are_limited_by_address_and_by_name_for_a_time():
    now = 0
    attempts = Attempts(lambda: now)
    assert sum(attempts.admit(f"name {number}", f"2001:db8::{number}") for number in range(30)) == 20
    assert sum(attempts.admit("olena", f"127.0.0.{number}") for number in range(120)) == 100
    now = WINDOW_SECONDS
    assert attempts.admit("olena", "2001:db8::1")


def test_the_one_time_link_works_once_and_only_until_there_is_a_user(web, store):
    path, owner = web.app.state.door.one_time_path(), web.reader()
    assert web.reader().open("/sign-in", token="guess").status == 403
    assert web.reader().head(path).status_code == 200
    owner.open(path)
    assert "owner" in owner.open("/").text(".deskbar")
    assert web.reader().open(path).status == 403
    unused = web.app.state.door.one_time_path()
    users.set_user(store, "olena", PASSWORD)
    assert "/sign-in" in owner.open("/review").url
    assert web.reader().open(unused).status == 403


def test_a_session_lasts_while_it_is_used(store, monkeypatch):
    start = store.clock()
    token = users.open_session(store, None)
    for days, expected in ((10, "owner"), (20, "owner"), (35, None)):
        monkeypatch.setattr(store, "clock", lambda days=days: start + timedelta(days=days))
        assert ((user := users.session_user(store, token)) and user.name) == expected


def test_every_reply_has_the_strict_policy(reader):
    for path in ("/", "/nothing", "/static/base.css", "/oai", "/search/download"):
        policy = reader.get(path).headers["content-security-policy"]
        assert (policy.startswith("default-src 'none'"), "unsafe" in policy) == (True, False), path


def test_harvested_text_stays_text(olena, store):
    hostile = '"><script>alert(1)</script></textarea><img src=x onerror=alert(1)>'
    statements = [
        statement(
            element, value, hostile, scheme=hostile, lang=hostile, uri="javascript:alert(1)", guess=True
        )
        for element in ELEMENTS
        for value in (hostile, "javascript:alert(1)", "ftp://lib.example/a")
    ]
    statements.append(statement("identifier.fullText", "javascript:alert(1)", scheme="URL"))
    found = description(*statements, url="javascript:alert(1)")
    record = f"/records/{intake.save(store, Capture('oai:1', found, 'oai', topic=hostile)).id}"
    paths = ("/", "/search?q=script", "/browse", "/review", "/missing-bodies", f"/view?url={hostile}")
    paths += ("/browse?by=author&letter=s", "/browse?by=subject&from=script", "/search?q=scirpt")
    for path in (*paths, record, f"{record}?tab=unimarc", f"{record}/edit", f"{record}/history"):
        page = olena.open(path)
        assert "<script>alert(1)" in page.text(), path
        assert not page.all("script:not([src]):not([type$=json]), style, [style], [onerror]"), path
        links = [link for *_, link, _ in page.tree.iterlinks()]
        assert all(link.startswith(("/", "#", "http://")) for link in links), path


def test_what_users_type_stays_text(olena, store):
    hostile = '"><img src=x onerror=alert(1)>'
    users.set_user(store, hostile, PASSWORD)
    sources.put(store, sources.Source(hostile, "http://lib.example/", topic=hostile))
    olena.open("/deliveries").press("Add", {"name": hostile})
    olena.open("/settings").press("Save", {"agency.name": hostile})
    for path in ("/users", "/sources", f"/sources/show?name={hostile}", "/deliveries", "/settings", "/help"):
        page = olena.open(path)
        assert (hostile in page.text("body"), page.all("[onerror]")) == (True, []), path


def test_a_script_keeps_its_type_whatever_the_system_says(start):
    mimetypes.add_type("text/plain", ".js")
    assert start().reader().get("/static/page.js").headers["content-type"].startswith("text/javascript")


def test_a_foreign_host_name_is_refused(start):
    reader = start("https://catalogue.example").reader()
    statuses = {
        "catalogue.example": 200,
        "localhost:80": 200,
        "[::1]:80": 200,
        "other.example": 400,
        "a@localhost": 400,
    }
    assert {host: reader.get("/", headers={"Host": host}).status_code for host in statuses} == statuses


def test_links_and_cookies_follow_the_public_address(start, store):
    record_id = add(store, "http://lib.example/a", title="Мапи")
    reader = start("https://library.example/web/").reader(headers={"Host": "library.example"})
    for path in (f"/web/records/{record_id}", f"/records/{record_id}"):
        page = reader.open(path)
        assert (
            page.all("link[rel=canonical]")[0].get("href")
            == f"https://library.example/web/records/{record_id}"
        )
        assert all(link.startswith(("/web/", "#", "http")) for *_, link, _ in page.tree.iterlinks())
    assert [
        reader.get(path).status_code for path in ("/web", "/static/base.css", "/web/static/base.css")
    ] == [200] * 3
    cookie = reader.get("/web/sign-in").headers["set-cookie"]
    assert ("Path=/web/" in cookie, "Secure" in cookie) == (True, True)


def test_private_addresses_are_refused_unless_allowed(start, store, serve):
    site, olena = serve({"/": page_with(Title="Мапи")}), start().cataloguer()
    for url in (site.url(), f"http://localhost:{site.port}/"):
        assert "loopback address" in olena.open("/editor").press("Fill the form", {"url": url}).text()
        assert "private address" in olena.open("/sources").press("Try it", {"url": url}).text()
        assert "private address" in olena.post("/sources", data={"csrf": olena.token(), "url": url}).text
    assert "no http or https" in olena.open("/editor").press("Fill the form", {"url": "file:///notes"}).text()
    assert (site.requests, sources.every(store)) == ([], [])


def test_an_address_from_the_editor_is_not_trusted_by_the_link_check(start, store, serve, monkeypatch):
    site = serve({"/a": page_with(Title="Мапи")})
    with monkeypatch.context() as at_first:
        at_first.setattr("harvester.net.zones.zone_of", lambda _: "public")
        form = start().cataloguer().open("/editor").press("Fill the form", {"url": site.url("/a")})
        assert form.press("save").text("h1") == "Мапи"
    site.requests.clear()
    assert "loopback address" in harvester("check-links").err
    assert site.requests == []


def test_an_upload_over_the_stated_limit_is_refused(start):
    form = start(upload_megabytes=3).cataloguer().open("/editor")
    body = page_with(Title="Мапи").encode()
    assert "up to 3 MB" in form.text()
    assert form.press("read", files={"file": ("a.html", body.ljust(3 * 2**20))}).values("title") == ["Мапи"]
    refused = form.press("read", files={"file": ("a.html", body.ljust(4 * 2**20))})
    assert (refused.status, "3 MB" in refused.text()) == (413, True)


def test_a_body_with_no_length_is_cut_off_while_it_is_read(web):
    with socket.create_connection(("127.0.0.1", web.reader().base_url.port), timeout=60) as connection:
        connection.sendall(
            b"POST /sign-in HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n"
            b"Content-Type: application/x-www-form-urlencoded\r\n\r\n"
        )
        field = b"a=".ljust(2**16 - 1, b"a") + b"&"
        connection.sendall(b"10000\r\n%s\r\n" % field * 33)
        assert connection.recv(12) == b"HTTP/1.1 413"


def test_a_store_that_has_gone_is_reported_without_its_path(reader, store):
    store.close()
    store.path.unlink()
    page = Page(reader, reader.get("/search"))
    assert (page.status, "harvest.db" in page.response.text) == (503, False)
