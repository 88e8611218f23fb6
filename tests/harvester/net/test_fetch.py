import gzip
import socket
import threading
import time
import tracemalloc
from contextlib import suppress
from dataclasses import replace

import pytest

from harvester.config.sources import SourceSettings
from harvester.net.failures import FetchError
from harvester.net.fetch import StatusError, fetch
from harvester.net.inflating import gunzipped
from harvester.net.reply import Reply as Received
from mappings.cataloguing import Agency
from tests.support.crawling import PUBLIC, mock_network, quick, redirect, tls_for
from tests.support.server import Reply


def refusal(url, settings=None, **options):
    with pytest.raises(FetchError) as caught:
        fetch(url, settings or quick(), **options)
    return caught.value


def test_a_page_comes_with_its_final_address_and_headers(serve):
    site = serve({"/old": redirect("/new#top"), "/new": Reply("Привіт", headers={"X-Kind": "map"})})
    page = fetch(site.url("/old"), quick())
    assert (page.url, page.source, page.body.decode()) == (site.url("/new"), site.url("/old"), "Привіт")
    assert page.headers["x-kind"] == "map"


def test_the_user_agent_names_the_contact_and_no_language_is_asked_for(serve):
    site = serve({"/": "x"})
    fetch(site.url(), replace(quick(), agency=Agency(contact="mailto:catalogue@library.example")))
    headers = site.requests[0].headers
    assert headers["User-Agent"].startswith("dc-harvester/")
    assert headers["User-Agent"].endswith("(+mailto:catalogue@library.example)")
    assert "Accept-Language" not in headers


def test_escapes_and_raw_bytes_of_old_code_pages_are_sent_back_as_they_are(serve):
    site = serve({"*": "x", "/%EA%2F": redirect("/книга".encode("cp1251").decode("latin-1"))})
    fetch(site.url("/%EA%2F?q=%ED+a"), quick())
    assert site.paths() == ["/%EA%2F?q=%ED+a", "/%EA%ED%E8%E3%E0"]


def test_cookies_last_through_redirects_on_their_own_host(serve):
    other = serve({"/": "x"}, host="127.0.0.3")
    gate = redirect("/", 302, **{"Set-Cookie": "seen=1; Path=/"})
    site = serve(
        {"/": lambda request: redirect(other.url()) if request.headers["Cookie"] == "seen=1" else gate}
    )
    assert fetch(site.url(), quick()).url == other.url()
    assert "Cookie" not in other.requests[0].headers


def test_a_bad_status_keeps_its_body_and_retry_after(serve):
    error = refusal(serve({"/": Reply("busy", 503, {"Retry-After": "7"})}).url())
    assert isinstance(error, StatusError)
    assert (error.status, error.retry_after, error.transient, error.page.body) == (503, 7, True, b"busy")


@pytest.mark.parametrize(
    ("value", "seconds"),
    [
        ("120", 120),
        ("Tue, 01 Jan 2030 00:01:30 GMT", 90),
        ("Mon, 01 Jan 1990 00:00:00 GMT", 0),
        ("soon", None),
    ],
)
def test_retry_after_counts_from_the_servers_clock(value, seconds):
    headers = {"retry-after": value, "date": "Tue, 01 Jan 2030 00:00:00 GMT"}
    assert Received("http://a.example/", 503, headers).retry_after == seconds


def test_only_http_and_https_are_fetched(serve, tmp_path):
    secret = tmp_path / "secret.html"
    secret.write_text("secret")
    assert "only http and https" in refusal(secret.as_uri()).reason
    for target in (secret.as_uri(), "data:text/html,x", "http://[broken"):
        assert "no http or https address" in refusal(serve({"/": redirect(target)}).url()).reason


def test_redirects_are_limited(serve):
    site = serve({"*": lambda request: redirect(request.path + "x")})
    assert refusal(site.url()).reason == "refused: more than 10 redirects"
    assert len(site.requests) == 11


@pytest.mark.parametrize("headers", [{}, {"Content-Length": None, "Connection": "close"}])
def test_size_is_limited(serve, headers):
    site = serve({"/": Reply(b"x" * 2**21, headers=headers)})
    assert "larger than 1 MB" in refusal(site.url(), quick(max_megabytes=1)).reason


def test_a_compression_bomb_is_refused_before_it_fills_memory(serve):
    bomb = gzip.compress(bytes(100 * 2**20), compresslevel=1)
    site = serve({"/": Reply(bomb, headers={"Content-Encoding": "gzip"})})
    tracemalloc.start()
    try:
        assert "larger than 1 MB" in refusal(site.url(), quick(max_megabytes=1)).reason
        with pytest.raises(ValueError, match="larger than 1 MB"):
            gunzipped(bomb, 2**20)
        assert tracemalloc.get_traced_memory()[1] < 20 * 2**20
    finally:
        tracemalloc.stop()


def test_a_body_that_drips_runs_out_of_time():
    def drip(listener):
        with listener.accept()[0] as connection, suppress(OSError):
            connection.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
            while connection.send(b"x"):
                time.sleep(0.05)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=drip, args=(listener,), daemon=True).start()
        error = refusal(f"http://127.0.0.1:{listener.getsockname()[1]}/", quick(timeout=0.5))
    assert error.reason == "no whole answer in 0.5 seconds (crawl.timeout)"


def test_certificates_are_verified_unless_a_source_says_otherwise(serve):
    site = serve({"/": "x"}, tls=tls_for("127.0.0.1"))
    assert "its certificate fails (self" in refusal(site.url()).reason
    lenient = SourceSettings(verify_certificate=False)
    assert fetch(site.url(), quick({"127.0.0.1": lenient})).body == b"x"
    assert fetch(site.url(), quick({"archive": lenient}), source_name="archive").body == b"x"
    assert refusal(site.url(), quick({"archive": lenient})).refused


def test_hosts_that_are_not_there(serve, monkeypatch):
    mock_network(monkeypatch, {})
    site = serve()
    site.stop()
    assert "takes no connection" in refusal(site.url()).reason
    assert "name is not found" in refusal("http://nowhere.example/").reason


@pytest.mark.parametrize(
    "host", ["127.0.0.1", "inner.example", "0x7f.1", "2130706433", "127.1", "[::ffff:127.0.0.1]"]
)
def test_a_public_site_cannot_redirect_to_loopback(serve, monkeypatch, host):
    mock_network(monkeypatch, {"lib.example": PUBLIC, "inner.example": "127.0.0.1", "0x7f.1": "127.0.0.1"})
    inner = serve({"/": "secret"})
    public = serve({"/": redirect(f"http://{host}:{inner.port}/")}, host=PUBLIC)
    error = refusal(f"http://lib.example:{public.port}/")
    assert error.reason in ("refused: it leads to a loopback address", "the address is not valid")
    assert (len(public.requests), inner.requests) == (1, [])


def test_a_name_that_turns_private_after_it_was_typed_is_refused(serve, monkeypatch):
    answers = iter([PUBLIC])
    mock_network(monkeypatch, {"lib.example": lambda: next(answers, "127.0.0.1")})
    inner = serve({"/": "secret"})
    assert refusal(f"http://lib.example:{inner.port}/").refused
    assert inner.requests == []


def test_a_typed_intranet_name_works_unless_only_public_ones_may(serve, monkeypatch):
    mock_network(monkeypatch, {"intranet.example": "127.0.0.1"})
    site = serve({"/": "x"})
    url = f"http://intranet.example:{site.port}/"
    assert refusal(url, public_only=True).refused
    assert site.requests == []
    assert fetch(url, quick()).body == b"x"


def test_a_proxy_carries_public_requests_only(serve, monkeypatch):
    inner = serve({"/": "direct"})
    public = f"http://lib.example:{serve(host=PUBLIC).port}/"
    mock_network(monkeypatch, {"lib.example": PUBLIC, "inner.example": "127.0.0.1"})
    inward = redirect(f"http://inner.example:{inner.port}/")
    proxy = serve({public: "by proxy", f"{public}in": inward})
    monkeypatch.setenv("http_proxy", proxy.origin)
    assert fetch(public, quick()).body == b"by proxy"
    assert refusal(f"{public}in").refused
    assert fetch(inner.url(), quick()).body == b"direct"
    assert len(proxy.requests) == 2
