import asyncio
import gzip
import socketserver
import threading
import tracemalloc
import zlib
from contextlib import aclosing, contextmanager
from types import SimpleNamespace

import brotli
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harvester.net.client import Client
from harvester.net.failures import FetchError
from harvester.net.fetch import fetch
from harvester.net.framing import Framing
from harvester.net.inflating import decoded
from tests.support.crawling import mock_network, quick, redirect

PAGE = b"<html><title>Maps</title></html>"
OK = b"HTTP/1.1 200 OK\r\n"
SIZED = b"Content-Length: %d\r\n" % len(PAGE)
CHUNKED = b"Transfer-Encoding: chunked\r\n"
CHUNKS = b"6\r\n%b\r\n1a\r\n%b\r\n" % (PAGE[:6], PAGE[6:])
ZIPPED = gzip.compress(PAGE, mtime=0)

READABLE = {
    "text after the body": OK + SIZED + b"\r\n" + PAGE + b"Notice: undefined index",
    "text after the chunks": OK + CHUNKED + b"\r\n" + CHUNKS + b"0\r\n\r\nNotice",
    "a trailer": OK + CHUNKED + b"\r\n" + CHUNKS + b"0\r\nBad Name: 1\r\n\r\n",
    "no last chunk": OK + CHUNKED + b"\r\n" + CHUNKS,
    "padded chunks": OK + CHUNKED + b"\r\n20  ;a=b\n" + PAGE + b"\n0\n\n",
    "chunked twice, and a length": OK + CHUNKED * 2 + b"Content-Length: 3\r\n\r\n" + CHUNKS + b"0\r\n\r\n",
    "the identity coding": OK + b"Transfer-Encoding: identity\r\n\r\n" + PAGE,
    "a length twice": OK + SIZED + b"Content-Length: 32, 32\r\n\r\n" + PAGE,
    "a length that is no number": OK + b"Content-Length: -1\r\n\r\n" + PAGE,
    "a length too great": OK + b"Content-Length: 40\r\n\r\n" + PAGE,
    "repeated fields": OK
    + b"Server: a\r\nServer: b\r\nETag: 1\r\nETag: 2\r\nHost: a\r\nHost: b\r\n\r\n"
    + PAGE,
    "broken fields": OK + "no colon\r\n: x\r\nСервер: я\r\nA : \0\x01\r\n".encode() + SIZED + b"\r\n" + PAGE,
    "a folded field": OK + b"Content-Length:\r\n\t32\r\n\r\n" + PAGE + b"x",
    "many fields": OK + b"Set-Cookie: a=b\r\n" * 300 + b"\r\n" + PAGE,
    "bare line feeds": b"HTTP/1.0 200\nContent-Type: text/html\n\n" + PAGE,
    "text before the head": b"\xef\xbb\xbf\r\nhttp/1.1  200 \xe4\xe0\r\n\r\n" + PAGE,
    "interim responses": b"HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Hints\r\n\r\n" + OK + b"\r\n" + PAGE,
    **{
        f"{coding}, {name}": OK + f"Content-Encoding: {coding}\r\n\r\n".encode() + body
        for coding, name, body in [
            ("X-GZIP", "text after it", ZIPPED + b"<!-- 3 queries -->"),
            ("gzip", "no checksum", ZIPPED[:-8]),
            ("gzip", "a file name", ZIPPED[:3] + b"\x08" + ZIPPED[4:10] + b"a.htm\0" + ZIPPED[10:]),
            ("gzip", "two members", gzip.compress(PAGE[:9]) + gzip.compress(PAGE[9:])),
            ("gzip", "plain", PAGE),
            ("gzip, gzip", "twice", gzip.compress(ZIPPED)),
            ("deflate", "zlib", zlib.compress(PAGE)),
            ("deflate", "bare", zlib.compress(PAGE, wbits=-15)),
            ("br", "whole", brotli.compress(PAGE)),
            ("windows-1251", "no coding", PAGE),
        ]
    },
    "gzip named twice": OK + b"Content-Encoding: gzip\r\n" * 2 + b"\r\n" + gzip.compress(ZIPPED),
}


@contextmanager
def sending(*responses):
    """Answers the requests of each connection with these bytes in turn, then closes it."""

    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            for response in responses:
                while self.rfile.readline().strip():
                    pass
                self.wfile.write(response)

    with socketserver.TCPServer(("127.0.0.1", 0), Handler) as server:
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_address[1]}/"
        server.shutdown()


@pytest.mark.parametrize("fault", READABLE)
def test_what_a_browser_shows_is_read(fault):
    with sending(READABLE[fault]) as url:
        assert fetch(url, quick()).body == PAGE


@pytest.mark.parametrize(
    ("response", "reason"),
    [
        (OK + SIZED + b"\r\n" + PAGE[:20], "cut off"),
        (OK + CHUNKED + b"\r\n20\r\n" + PAGE[:20], "cut off"),
        (OK + b"Content-Encoding: gzip\r\n\r\n" + ZIPPED[:20], "cut off"),
        (OK + b"Content-Encoding: br\r\n\r\n" + PAGE, "damaged"),
        (OK + CHUNKED + b"\r\n<html>\n", "no valid HTTP"),
        (OK + SIZED + b"Content-Length: 5\r\n\r\n" + PAGE, "no valid HTTP"),
        (b"220 mail.example ESMTP\r\n", "no valid HTTP"),
        (OK + b"X: y\r\n" * 50_000, "no valid HTTP"),
    ],
    ids=range(8),
)
def test_what_is_not_whole_is_not_taken_for_a_page(response, reason):
    with sending(response) as url, pytest.raises(FetchError, match=reason):
        fetch(url, quick())


@pytest.mark.parametrize(
    ("types", "taken"),
    [
        (["text/plain", "text/html"], "text/html"),
        (["text/html; charset=koi8-u", "text/html"], "text/html; charset=koi8-u"),
        (["text/html; charset=koi8-u", "text/html;charset=utf-8", "*/*", ""], "text/html;charset=utf-8"),
    ],
)
def test_the_last_content_type_counts(types, taken):
    with sending(OK + "".join(f"Content-Type: {one}\r\n" for one in types).encode() + b"\r\n") as url:
        assert fetch(url, quick()).headers["content-type"] == taken


def test_a_connection_is_used_again_though_text_came_late_after_its_last_response():
    async def twice(url):
        async with aclosing(Client(quick(), [url])) as client:
            return [(await client.get(url, {})).body for _ in range(2)]

    with sending(OK + SIZED + b"\r\n" + PAGE, b"<!-- late -->" + OK + b"\r\nsecond") as url:
        assert asyncio.run(twice(url)) == [PAGE, b"second"]


def passed_on(*pieces):
    out = []
    framing = Framing(SimpleNamespace(data_received=out.append), lambda: None)
    for piece in pieces:
        framing.data_received(piece)
    return b"".join(out)


@given(st.sampled_from([one for one in READABLE.values() if CHUNKED not in one]), st.integers(0, 120))
def test_it_does_not_matter_where_a_response_is_parted(response, at):
    assert passed_on(response[:at], response[at:]) == passed_on(response)


@given(st.lists(st.sampled_from([OK, SIZED, CHUNKED, CHUNKS, b"\r\n", b"0"]) | st.binary(max_size=9)))
def test_no_bytes_break_the_framing(pieces):
    assert passed_on(*pieces)[:5] in (b"", b"HTTP/", b"no HT")


def test_a_brotli_bomb_is_stopped():
    bomb = brotli.compress(bytes(100 * 2**20), quality=1)
    tracemalloc.start()
    try:
        assert 2**20 < len(decoded(bomb, "br", 2**20)) < tracemalloc.get_traced_memory()[1] < 20 * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("domain", "sent"), [(".Lib.example", "a=1"), ("example", None), ("ib.example", None)]
)
def test_a_cookie_reaches_the_hosts_of_its_own_domain(serve, monkeypatch, domain, sent):
    mock_network(monkeypatch, {"login.lib.example": "127.0.0.1", "lib.example": "127.0.0.1"})
    site = serve({"/page": "x"})
    cookie = {"Set-Cookie": f"a=1; domain={domain}"}
    site.pages["/"] = redirect(f"http://lib.example:{site.port}/page", 302, **cookie)
    fetch(f"http://login.lib.example:{site.port}/", quick())
    assert site.requests[-1].headers["Cookie"] == sent


def test_a_proxy_that_wants_a_password_is_named(monkeypatch):
    mock_network(monkeypatch, {})
    with sending(b"HTTP/1.1 407 Who\r\nContent-Length: 0\r\n\r\n") as proxy:
        monkeypatch.setenv("https_proxy", proxy)
        with pytest.raises(FetchError, match="the proxy wants a password"):
            fetch("https://lib.example/", quick())
