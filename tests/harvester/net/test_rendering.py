"""In real Chromium."""

import asyncio
import select
import socket
import threading

import psutil
import pytest

from harvester.net import browser, rendering
from harvester.net.client import Client
from harvester.net.failures import FetchError
from harvester.net.fetch import fetch
from harvester.net.rendering import Renderer, require_browser
from mappings.errors import HarvesterError
from tests.support.crawling import PUBLIC, mock_network, quick, redirect, text
from tests.support.programs import require
from tests.support.server import Reply


@pytest.fixture(scope="module")
def loop():
    """The tests share its browser, which is slow to start. Its own thread spares other tests' loops."""
    require("chromium", "chromium")
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, daemon=True).start()

    async def join():
        return browser.SharedBrowser.join()

    shared = asyncio.run_coroutine_threadsafe(join(), loop).result()
    yield loop
    asyncio.run_coroutine_threadsafe(shared.leave(), loop).result()
    loop.call_soon_threadsafe(loop.stop)


@pytest.fixture
def render(loop):
    async def run(urls, settings):
        client = Client(settings, urls)
        renderer = Renderer(settings, client.get)
        try:
            return [await renderer.render(await client.get(url, {})) for url in urls][-1]
        finally:
            await renderer.aclose()
            await client.aclose()

    return lambda *urls, **limits: asyncio.run_coroutine_threadsafe(run(urls, quick(**limits)), loop).result()


def shell(script):
    return f"<title>…</title><noscript>Turn scripts on</noscript><div id=app></div><script>{script}</script>"


def test_a_page_is_built_from_its_scripts_data_timers_and_shadow_roots(serve, render):
    script = """
        const data = await (await fetch('/old', {headers: {'X-Key': 'k'}})).json();
        setTimeout(() => { throw Error() }, 1);
        setTimeout(() => { document.title = data.title; alert(1); }, 3000);
        document.querySelector('#app').attachShadow({mode: 'open'}).innerHTML = '<a href="/inner">том</a>';
    """
    page = (
        shell("")
        + "<script type=module src=/app.js></script><img src=/a.png><link rel=stylesheet href=/a.css>"
    )
    site = serve(
        {
            "/a": Reply(page, headers={"Set-Cookie": "seen=1"}),
            "/b": Reply(page + "<p>Київ"),
            "/app.js": text(script, "text/javascript"),
            "/old": redirect("/data"),
            "/data": text('{"title": "Літопис"}', "application/json"),
        }
    )
    reply = render(site.url("/a"), site.url("/b"))
    built = reply.body.decode()
    assert all(
        part in built for part in ("<title>Літопис</title>", '<div id="app"><a href="/inner">', "Київ")
    )
    assert "Turn scripts on" not in built
    assert "etag" not in reply.headers
    assert site.paths() == ["/a", "/app.js", "/old", "/data", "/b", "/old", "/data"]
    first, second = (one.headers for one in site.requests if one.path == "/old")
    assert (first["X-Key"], first["Cookie"], second["Cookie"]) == ("k", "seen=1", None)
    assert first["User-Agent"].startswith("dc-harvester/")


def test_no_way_out_of_a_public_page_reaches_loopback(serve, render, monkeypatch):
    mock_network(monkeypatch, {"localhost": "127.0.0.1"})
    with socket.create_server(("127.0.0.1", 0)) as tcp, socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.bind(("127.0.0.1", 0))
        port, udp_port = tcp.getsockname()[1], udp.getsockname()[1]
        url = f"http://127.0.0.1:{port}/"
        ways = [
            f"fetch('{url}')",
            f"fetch('http://localhost:{port}/', {{keepalive: true}})",
            "fetch('/inward')",
            f"import('{url}')",
            f"new WebSocket('ws://127.0.0.1:{port}/')",
            f"new WebSocket('ws://localhost:{port}/')",
            f"new EventSource('{url}')",
            f"new WebTransport('https://127.0.0.1:{udp_port}/')",
            f"navigator.sendBeacon('{url}', 'x')",
            f"window.open('{url}')",
            "new Worker('/worker.js')",
            "new SharedWorker('/worker.js')",
            "navigator.serviceWorker.register('/worker.js')",
            f"const c = new RTCPeerConnection({{iceServers: [{{urls: ['stun:127.0.0.1:{udp_port}', "
            f"'turn:127.0.0.1:{port}?transport=tcp'], username: 'a', credential: 'b'}}]}});"
            "c.createDataChannel('x'); c.setLocalDescription()",
        ]
        tags = [f"<link rel={rel} href={url}>" for rel in ("preconnect", "prefetch", "stylesheet", "icon")]
        tags += [f"<{name} src={url}></{name}>" for name in ("script", "iframe", "img", "video", "embed")]
        tags.append(f'<script type=speculationrules>{{"prefetch": [{{"urls": ["{url}"]}}]}}</script>')
        script = "".join(f"try {{ {way} }} catch {{}}\n" for way in ways) + "document.title = 'All tried'"
        worker = text(f"new WebSocket('ws://127.0.0.1:{port}/'); fetch('{url}')", "text/javascript")
        pages = {"/": shell(script) + "".join(tags), "/inward": redirect(url), "/worker.js": worker}
        site = serve(pages, host=PUBLIC)
        assert b"<title>All tried" in render(site.url()).body
        assert {"/inward", "/worker.js"} <= set(site.paths())
        assert select.select([tcp, udp], [], [], 0)[0] == []


def test_a_script_that_leaves_the_page_is_a_redirect(serve, render):
    site = serve({"/": shell("location.replace('/app/')"), "/again": shell("location.reload()")})
    assert render(site.url()).headers == {"location": site.url("/app/")}
    assert render(site.url("/again")).status == 200
    assert site.paths() == ["/", "/again"]


def test_requests_are_bounded_and_never_post(serve, render, monkeypatch):
    monkeypatch.setattr(rendering, "MOST_REQUESTS", 5)
    site = serve(
        {"/": shell("fetch('/post', {method: 'POST'}); let n = 0; setInterval(() => fetch('/' + n++), 300)")}
    )
    assert render(site.url()).status == 200
    assert sorted(site.paths()) == ["/", "/0", "/1", "/2", "/3", "/4"]


def test_a_page_that_hangs_grows_or_swells_fails_alone(serve, render, monkeypatch):
    site = serve(
        {
            "/hangs": shell("while (true);"),
            "/grows": shell("for (all = []; ; ) if (all.length < 150) all.push(new Uint8Array(1e7).fill(1))"),
            "/swells": shell("app.textContent = 'x'.repeat(2e6)"),
            "/": shell("document.title = 'Built'"),
        }
    )
    monkeypatch.setattr(browser, "MOST_MEGABYTES", 600)
    for path, limits, reason in [
        ("/hangs", {"timeout": 3}, "do not come to rest in 3 seconds"),
        ("/grows", {}, "too much memory"),
        ("/swells", {"max_megabytes": 1}, "larger than 1 MB"),
    ]:
        with pytest.raises(FetchError, match=reason):
            render(site.url(path), **limits)
    assert b"<title>Built" in render(site.url()).body


def test_one_fetch_follows_a_script_and_leaves_no_browser_behind(serve, loop):
    site = serve({"/": shell("location = '/book'"), "/book": shell("document.title = 'Built'")})
    before = psutil.Process().children()

    async def in_thread():
        return await asyncio.to_thread(fetch, site.url(), quick(), render=True)

    page = asyncio.run_coroutine_threadsafe(in_thread(), loop).result()
    assert (page.url, b"<title>Built" in page.body) == (site.url("/book"), True)
    assert psutil.Process().children() == before


def test_a_missing_browser_is_named(monkeypatch):
    with pytest.raises(HarvesterError, match='the browser "/no/chrome" is not found'):
        require_browser(quick(browser="/no/chrome"))
    monkeypatch.setattr(browser, "_PROGRAMS", ())
    with pytest.raises(HarvesterError, match="install one, or set browser"):
        require_browser(quick())
