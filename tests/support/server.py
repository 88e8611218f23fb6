"""A real HTTP server on loopback, whose pages a test can change while it runs."""

import hashlib
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@dataclass
class Reply:
    body: str | bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    content_type: str = "text/html"


@dataclass
class Request:
    method: str
    path: str
    headers: Message
    time: float
    status: int | None = None


class Site:
    """`pages` maps a path, with or without its query, to text, bytes, a Reply or a function of the Request.

    The key "*" answers for all other paths. Replies carry an ETag, and `requests` logs what was asked.
    """

    def __init__(self, pages, host="127.0.0.1", port=0, tls=None):
        self.pages = pages
        self.requests = []
        self._server = ThreadingHTTPServer((host, port), _Handler)
        self._server.site = self
        self._server.handle_error = lambda *_: None
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.port = self._server.server_port
        self.origin = f"{'https' if tls else 'http'}://{host}:{self.port}"

    def url(self, path="/"):
        return self.origin + path

    def paths(self):
        return [request.path for request in self.requests]

    def answer(self, request):
        keys = (request.path, request.path.partition("?")[0], "*")
        page = next((self.pages[key] for key in keys if key in self.pages), Reply("Not found", 404))
        page = page(request) if callable(page) else page
        return page if isinstance(page, Reply) else Reply(page)

    def stop(self):
        self._server.shutdown()
        self._server.server_close()

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.stop()


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        request = Request(self.command, self.path, self.headers, time.monotonic())
        self.server.site.requests.append(request)
        reply = self.server.site.answer(request)
        body = reply.body.encode() if isinstance(reply.body, str) else reply.body
        headers = {"Content-Type": reply.content_type, "Content-Length": str(len(body))}
        if reply.status == 200:
            headers["ETag"] = f'"{hashlib.sha256(body).hexdigest()[:16]}"'
        headers = {name: value for name, value in (headers | reply.headers).items() if value is not None}
        unchanged = "ETag" in headers and self.headers["If-None-Match"] == headers["ETag"]
        request.status = 304 if unchanged else reply.status
        with suppress(ConnectionError):
            self.send_response(request.status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()
            if not unchanged and self.command != "HEAD":
                self.wfile.write(body)

    def do_HEAD(self):
        self.do_GET()

    def log_message(self, *_):
        pass
