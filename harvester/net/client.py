"""One request under every guard: scheme, address, certificate, time and size."""

import asyncio
import socket
import ssl
import string
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from urllib.parse import quote, urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp
from yarl import URL

from harvester.config.settings import Settings
from harvester.net import tls, zones
from harvester.net.failures import FetchError, TooLargeError
from harvester.net.faults import explained
from harvester.net.framing import LONGEST_HEAD, LenientConnector
from harvester.net.inflating import decoded
from harvester.net.reply import Redirects, Reply
from mappings.addresses import is_web_url

PRODUCT = "dc-harvester"

_HEADERS = {
    "Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
    "Accept-Encoding": "gzip, deflate, br",
}
_CONNECT_SECONDS = 20
_MOST_HEADERS = 1000
_MOST_REMEDIES = 4
_TAIL_BYTES = 256
# By origin, for the life of the process, since OAI-PMH makes a client for each request.
_remedies: dict[str, tls.Remedies] = {}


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
                raise explained(url, error) from error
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
        if target.scheme == "http":
            return await self._request(url, headers, unwanted)
        if not self._settings.for_source(url, self._source_name).verify_certificate:
            return await self._request(url, headers, unwanted, tls.lenient_context())
        origin = str(target.origin())
        remedies = _remedies.get(origin, tls.Remedies())
        for _ in range(_MOST_REMEDIES):
            try:
                reply = await self._request(url, headers, unwanted, tls.verifying_context(remedies))
            except aiohttp.ClientSSLError as error:
                tried, remedies = remedies, await self._remedies_for(error, url, remedies)
                if remedies == tried:
                    _remedies.pop(origin, None)
                    raise
            else:
                if any(remedies):
                    _remedies[origin] = remedies
                return reply
        return await self._request(url, headers, unwanted, tls.verifying_context(remedies))

    async def _remedies_for(
        self, error: aiohttp.ClientSSLError, url: str, tried: tls.Remedies
    ) -> tls.Remedies:
        if not tls.lacks_issuer(error):
            return tried._replace(avoids_dhe=True) if "DH_KEY_TOO_SMALL" in str(error) else tried
        probe = tls.CertificateProbe()
        with suppress(aiohttp.ClientError):
            await self._request(url, {}, (), probe)
        for certificate in (probe.certificate, *tried.intermediates):
            for address in filter(is_web_url, tls.issuer_addresses(certificate)[:2]):
                found = await self._intermediates_at(address)
                if new := [one for one in found if one not in tried.intermediates]:
                    return tried._replace(intermediates=(*tried.intermediates, *new))
        return tried

    async def _intermediates_at(self, address: str) -> tuple[bytes, ...]:
        redirects = Redirects(address)
        with suppress(aiohttp.ClientError, FetchError, ValueError):
            while (reply := await self._request(redirects.url, {}, ())).is_redirect:
                redirects.follow(reply)
            return tls.intermediates_in(reply.body)[:_MOST_REMEDIES]
        return ()

    async def _request(
        self,
        url: str,
        headers: Mapping[str, str],
        unwanted: tuple[str, ...],
        security: ssl.SSLContext | aiohttp.Fingerprint | bool = True,
    ) -> Reply:
        target = _as_sent(url)
        proxy = await self._proxy_for(target)
        async with self._session(direct=proxy is None).get(
            target, headers=headers, allow_redirects=False, ssl=security, proxy=proxy
        ) as response:
            found = _headers_of(response)
            if response.content_type.startswith(unwanted) and response.status == 200:
                return Reply(url, response.status, found, unread_type=response.content_type)
            body = await _body_of(response, url, self._settings.crawl.max_bytes)
            return Reply(url, response.status, found, body, response.headers.getall("set-cookie", ()))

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
                connector=LenientConnector(
                    resolver=aiohttp.ThreadedResolver(),
                    ttl_dns_cache=300,
                    socket_factory=self._guarded_socket if direct else None,
                ),
                headers={"User-Agent": user_agent(self._settings), **_HEADERS},
                cookie_jar=aiohttp.DummyCookieJar(),
                timeout=aiohttp.ClientTimeout(sock_connect=_CONNECT_SECONDS),
                auto_decompress=False,
                max_field_size=LONGEST_HEAD,
                max_headers=_MOST_HEADERS,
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
        name = raw_name.decode()
        value = quote(raw, safe=string.punctuation) if name == "location" else raw.decode(errors="replace")
        joint = "\n" if name == "x-robots-tag" else ", "
        headers[name] = value if headers.get(name, value) == value else headers[name] + joint + value
    return headers


async def _body_of(response: aiohttp.ClientResponse, url: str, limit: int) -> bytes:
    chunks, size, cut = [], response.content_length or 0, None
    try:
        while size <= limit and (chunk := await response.content.readany()):
            chunks.append(chunk)
            size = max(size, response.content.total_bytes)
    except aiohttp.ClientPayloadError as error:
        cut = error
    try:
        body = decoded(b"".join(chunks), response.headers.get("content-encoding", ""), limit)
    except ValueError:
        body, cut = b"", aiohttp.ClientPayloadError()
    if max(size, len(body)) > limit:
        raise TooLargeError(url, limit, response.content_type, response.content_length)
    # A server that recodes or filters its pages may declare a wrong length, or leave out the last chunk.
    if cut and b"</html>" not in body[-_TAIL_BYTES:].lower():
        raise cut
    return body
