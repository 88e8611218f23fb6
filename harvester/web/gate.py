"""What every request and response passes: the Host check, the path prefix, body limits, safety headers."""

import socket
from collections.abc import Iterable
from ipaddress import ip_address
from urllib.parse import quote, unquote, urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from mappings.addresses import clean_url, is_web_url

MEGABYTE = 1024 * 1024
# A route that takes files raises this entry of its scope before it reads.
BODY_LIMIT = "harvester.body_limit"
IS_HEAD = "harvester.is_head"

_FORM_LIMIT = 2 * MEGABYTE
_URL_PUNCTUATION = "%/:?@!$&'()*+,;=~[]"
_SAFETY_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "X-DNS-Prefetch-Control": "off",
    "Cross-Origin-Opener-Policy": "same-origin",
}
_STRANGE_HOST = (
    "This catalogue does not answer under that host name.\n"
    "Its administrator can name the public address as base_url in the [records] section of the settings.\n"
)


class Gate:
    def __init__(self, app: ASGIApp, base_url: str, host: str) -> None:
        self.app = app
        public = urlsplit(clean_url(base_url))
        self.prefix = unquote(public.path).rstrip("/")
        self.names = {"localhost", socket.gethostname().lower(), host.lower(), public.hostname}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_SAFETY_HEADERS)
            await send(message)

        if not _is_own_host(Headers(scope=scope).get("host", "localhost"), self.names):
            return await PlainTextResponse(_STRANGE_HOST, 400)(scope, receive, send_with_headers)
        scope = self._prepared(scope)
        return await self.app(scope, _limited(scope, receive), send_with_headers)

    def _prepared(self, scope: Scope) -> Scope:
        """A proxy may pass the prefix on or take it off. HEAD runs as GET, and the server drops the body."""
        has_prefix = f"{scope['path']}/".startswith(f"{self.prefix}/")
        path = scope["path"] if has_prefix else self.prefix + scope["path"]
        return {
            **scope,
            "root_path": self.prefix,
            "path": f"{path}/" if path == self.prefix else path,
            "query_string": quote(scope["query_string"], safe=_URL_PUNCTUATION).encode(),
            "method": "GET" if scope["method"] == "HEAD" else scope["method"],
            IS_HEAD: scope["method"] == "HEAD",
            BODY_LIMIT: _FORM_LIMIT,
        }


def _is_own_host(header: str, names: Iterable[str | None]) -> bool:
    """A foreign name that resolves to this machine would let its pages read an intranet catalogue."""
    if not is_web_url(f"http://{header}") or any(mark in header for mark in "/?#@ "):
        return False
    host = (urlsplit(f"http://{header}").hostname or "").rstrip(".")
    try:
        ip_address(host)
    except ValueError:
        return host in names
    return True


def _limited(scope: Scope, receive: Receive) -> Receive:
    declared = Headers(scope=scope).get("content-length", "")
    size = 0

    async def receive_within_limit() -> Message:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        if size and max(size, int(declared or 0)) > scope[BODY_LIMIT]:
            raise HTTPException(413)
        return message

    return receive_within_limit
