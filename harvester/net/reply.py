"""One answer of a server, and the way through redirects that led to it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http.client import responses
from urllib.parse import urlsplit

from harvester.extractors.page import Page
from harvester.net.failures import FetchError
from mappings.addresses import is_web_url, resolve

MOST_REDIRECTS = 10

_PERMANENT = (301, 308)
_REDIRECTS = (*_PERMANENT, 302, 303, 307)
_COOKIE_DOMAIN = re.compile(r";\s*domain\s*=\s*\.?([^;\s.]+\.[^;\s]+)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Reply:
    url: str
    status: int
    headers: Mapping[str, str]
    """Names in lower case; the values of a repeated header are joined by commas, or for robots by lines."""
    body: bytes = b""
    cookies: Sequence[str] = ()
    """The values of Set-Cookie."""
    unread_type: str | None = None
    """The media type, when it was the reason for leaving the body unread."""

    @property
    def is_success(self) -> bool:
        return 200 <= self.status < 300

    @property
    def is_redirect(self) -> bool:
        return self.status in _REDIRECTS and "location" in self.headers

    @property
    def is_server_trouble(self) -> bool:
        return self.status in (408, 429) or self.status >= 500

    @property
    def status_line(self) -> str:
        return f"HTTP {self.status} {responses.get(self.status, '')}".rstrip()

    @property
    def retry_after(self) -> float | None:
        """The seconds that the server asks us to wait. A date counts from the server's own clock."""
        text = self.headers.get("retry-after", "").strip()
        if text.isdecimal():
            return float(text)
        if until := _moment(text):
            now = _moment(self.headers.get("date", "")) or datetime.now(UTC)
            return max(0.0, (until - now).total_seconds())
        return None

    def page(self, source: str) -> Page:
        return Page(self.url, self.body, source, self.headers)


@dataclass(slots=True)
class Redirects:
    """A request's way through redirects. Cookies last just that long, so no page colours the next."""

    url: str
    hops: int = 0
    is_permanent: bool = True
    _cookies: dict[tuple[str, str], str] = field(default_factory=dict)
    """By host and name. A host that starts with a dot stands for a whole domain."""

    @property
    def headers(self) -> dict[str, str]:
        cookies = {name: value for (host, name), value in self._cookies.items() if self._is_on(host)}
        return {"Cookie": "; ".join(map("=".join, cookies.items()))} if cookies else {}

    def follow(self, redirect: Reply) -> None:
        if self.hops == MOST_REDIRECTS:
            raise FetchError(self.url, f"refused: more than {MOST_REDIRECTS} redirects", refused=True)
        target = (resolve(self.url, redirect.headers["location"]) or "").partition("#")[0]
        if not is_web_url(target):
            raise FetchError(self.url, "refused: it redirects to no http or https address", refused=True)
        for cookie in redirect.cookies:
            self._keep(cookie)
        self.url = target
        self.hops += 1
        self.is_permanent &= redirect.status in _PERMANENT

    def _keep(self, cookie: str) -> None:
        name, equals, value = cookie.partition(";")[0].partition("=")
        domain = _COOKIE_DOMAIN.search(cookie)
        host = f".{domain[1].lower()}" if domain else urlsplit(self.url).hostname or ""
        if equals and (name + value).isprintable() and self._is_on(host):
            self._cookies[host, name.strip()] = value.strip()

    def _is_on(self, host: str) -> bool:
        here = urlsplit(self.url).hostname or ""
        return here == host or (host.startswith(".") and f".{here}".endswith(host))


def _moment(http_date: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(http_date)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
