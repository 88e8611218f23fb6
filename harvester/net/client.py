"""One request under every guard: scheme, address, certificate, time and size."""

import asyncio
import socket
import string
from collections.abc import Collection, Mapping
from functools import cache
from importlib.metadata import version
from urllib.parse import quote, urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp
from yarl import URL

from harvester.config.settings import Settings
from harvester.net import zones
from harvester.net.failures import FetchError, TooLargeError
from harvester.net.reply import Reply
from mappings.addresses import is_web_url

PRODUCT = "dc-harvester"

_ACCEPT = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"
_CONNECT_SECONDS = 20
_LONGEST_HEADER = 65536
# The first class that fits gives the reason, and whether another try may go better.
_FAULTS: tuple[tuple[type[Exception], str, bool], ...] = (
    (aiohttp.ClientProxyConnectionError, "the proxy does not answer; check http_proxy and https_proxy", True),
    (
        aiohttp.ClientConnectorDNSError,
        "the host's name is not found; check the address and the network",
        True,
    ),
    (aiohttp.ClientSSLError, "no secure connection could be made; the site may need http://", False),
    (aiohttp.ConnectionTimeoutError, "the host does not answer; check the address and the network", True),
    (aiohttp.ClientConnectorError, "the host takes no connection; check the address and the network", True),
    (aiohttp.ClientPayloadError, "the response is cut off or damaged", True),
    (aiohttp.ClientResponseError, "the answer is no valid HTTP", False),
    (ValueError, "the address is not valid", False),
    (Exception, "the connection broke", True),
)


@cache
def release() -> str:
    return version(PRODUCT)


def user_agent(settings: Settings) -> str:
    contact = quote(settings.agency.contact or "", safe=string.punctuation + " ")
    return f"{PRODUCT}/{release()}" + (f" (+{contact})" if contact else "")


class Client:
    """Makes the requests that follow from some addresses that the operator typed.

    Public addresses are always open to it, and others only of the kind that the typed hosts have when it
    starts. The check is on the socket, so no spelling or later DNS answer gets round it.
    """

    def __init__(self, settings: Settings, typed: Collection[str], source_name: str | None = None) -> None:
        self._settings = settings
        self._source_name = source_name
        self._typed_hosts = {urlsplit(url).hostname or "" for url in typed}
        self._opened: frozenset[zones.Zone] | None = None
        self._first_look = asyncio.Lock()
        self._proxies = getproxies()
        self._sessions: dict[bool, aiohttp.ClientSession] = {}
        self._closed = False

    async def get(self, url: str, headers: Mapping[str, str], unwanted: tuple[str, ...] = ()) -> Reply:
        """Follows no redirect. The body is left unread if its media type starts with one of `unwanted`."""
        if not is_web_url(url):
            raise FetchError(url, "refused: only http and https addresses are fetched", refused=True)
        limit = self._settings.crawl.timeout
        try:
            async with asyncio.timeout(limit):
                return await self._get(url, headers, unwanted)
        except (aiohttp.ClientError, OSError, ValueError) as error:
            if isinstance(error, aiohttp.ClientError) or not isinstance(error, TimeoutError):
                raise _explained(url, error) from error
            reason = f"no whole answer in {limit:g} seconds (crawl.timeout)"
            raise FetchError(url, reason, transient=True) from None

    async def aclose(self) -> None:
        """Requests under way fail at once."""
        self._closed = True
        for session in self._sessions.values():
            await session.close()

    async def _get(self, url: str, headers: Mapping[str, str], unwanted: tuple[str, ...]) -> Reply:
        async with self._first_look:
            if self._opened is None:
                self._opened = await zones.zones_opened_by(self._typed_hosts)
        target = _as_sent(url)
        proxy = await self._proxy_for(target)
        verify = self._settings.for_source(url, self._source_name).verify_certificate
        async with self._session(direct=proxy is None).get(
            target, headers=headers, allow_redirects=False, ssl=verify, proxy=proxy
        ) as response:
            found = _headers_of(response)
            if response.content_type.startswith(unwanted) and response.status == 200:
                return Reply(url, response.status, found, unread_type=response.content_type)
            body = await self._body_of(response, url)
            cookies = {name: cookie.coded_value for name, cookie in response.cookies.items()}
            return Reply(url, response.status, found, body, cookies)

    async def _body_of(self, response: aiohttp.ClientResponse, url: str) -> bytes:
        """Chunks arrive decompressed and bounded, so the limit holds for a compression bomb too."""
        limit = self._settings.crawl.max_bytes
        chunks, size = [], 0
        async for chunk in response.content.iter_any():
            size += len(chunk)
            if max(size, response.content_length or 0) > limit:
                raise TooLargeError(url, limit, response.content_type, response.content_length)
            chunks.append(chunk)
        return b"".join(chunks)

    async def _proxy_for(self, target: URL) -> str | None:
        """A proxy makes the connection itself, so all that can be checked is what the name means here."""
        proxy, host = self._proxies.get(target.scheme), target.raw_host or ""
        if not proxy or proxy_bypass(host):
            return None
        found = await zones.zones_of(host)
        for zone in found:
            self._admit(zone)
        if found and "public" not in found:
            return None
        return proxy if "://" in proxy else f"http://{proxy}"

    def _session(self, direct: bool) -> aiohttp.ClientSession:
        if self._closed:
            raise aiohttp.ClientConnectionError
        if direct not in self._sessions:
            self._sessions[direct] = aiohttp.ClientSession(
                connector=aiohttp.TCPConnector(
                    resolver=aiohttp.ThreadedResolver(),
                    ttl_dns_cache=300,
                    socket_factory=self._guarded_socket if direct else None,
                ),
                headers={"User-Agent": user_agent(self._settings), "Accept": _ACCEPT},
                cookie_jar=aiohttp.DummyCookieJar(),
                timeout=aiohttp.ClientTimeout(sock_connect=_CONNECT_SECONDS),
                max_field_size=_LONGEST_HEADER,
            )
        return self._sessions[direct]

    def _guarded_socket(self, found: aiohttp.AddrInfoType) -> socket.socket:
        family, kind, protocol, _, address = found
        self._admit(zones.zone_of(address[0]))
        return socket.socket(family, kind, protocol)

    def _admit(self, zone: zones.Zone) -> None:
        if zone != "public" and zone not in (self._opened or ()):
            raise zones.ForbiddenAddressError(zone)


def _as_sent(url: str) -> URL:
    """Escapes that the address has are kept as they are: they may be bytes of any code page."""
    parts = urlsplit(url)
    origin = URL(f"{parts.scheme}://{parts.netloc}").origin()
    rest = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return URL(f"{origin}{quote(rest, safe=string.punctuation)}", encoded=True)


def _headers_of(response: aiohttp.ClientResponse) -> dict[str, str]:
    headers: dict[str, str] = {}
    for raw_name, raw in response.raw_headers:
        name = raw_name.decode("latin-1").lower()
        if name == "location":
            headers[name] = quote(raw.strip(), safe=string.punctuation)
        else:
            value = raw.decode(errors="replace")
            joint = "\n" if name == "x-robots-tag" else ", "
            headers[name] = value if headers.get(name, value) == value else headers[name] + joint + value
    return headers


def _explained(url: str, error: Exception) -> FetchError:
    cause = error.os_error if isinstance(error, aiohttp.ClientConnectorError) else error
    if isinstance(cause, zones.ForbiddenAddressError):
        return FetchError(url, str(cause), refused=True)
    if isinstance(error, aiohttp.ClientConnectorCertificateError):
        fault = str(getattr(error.certificate_error, "verify_message", "it is not valid")).rstrip(".")
        advice = "if you trust the site, set verify_certificate = false in its [source] section"
        return FetchError(url, f"refused: its certificate fails ({fault}); {advice}", refused=True)
    reason, transient = next(fault[1:] for fault in _FAULTS if isinstance(error, fault[0]))
    return FetchError(url, reason, transient=transient)
