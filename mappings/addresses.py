"""Web addresses: which are usable, and which name the same page or the same site."""

import codecs
import re
from functools import lru_cache
from urllib.parse import quote, unquote, urlsplit, urlunsplit

from mappings.errors import HarvesterError

_DEFAULT_PORTS = {"http": 80, "https": 443}
# Parameters that say who is asking, never what is asked for. A short `sid` is often an article's number.
_VISITOR_PARAMETER = re.compile(
    r"(?:utm_\w+|fbclid|gclid|yclid|msclkid|mc_[ce]id|_ga|phpsessid|jsessionid|aspsessionid\w*"
    r"|sess(?:ion)?_?id|cfid|cftoken)(?:=.*)?|(?:sid|s|session)=(?=\d*[a-z])[a-z0-9]{20,}",
    re.IGNORECASE,
)
_PATH_SESSION = re.compile(r";(?:jsessionid|phpsessid|sid)=[^/]*", re.IGNORECASE)
_INDEX_FILE = re.compile(r"/(?:index|default)\.(?:s?html?|php|aspx?|jsp)$", re.IGNORECASE)
_HOST = re.compile(r"[\w.-]+|[0-9a-f:.]+")
# Nearly every address starts like this, and matching it costs less than splitting the address.
PLAIN_ORIGIN = re.compile(
    r"https?://([a-z0-9-]+(?:\.[a-z0-9-]+)*(?::(?!80\b|443\b)(?:[1-9][0-9]{0,3}|[1-5][0-9]{4}))?)(?![^/?#])"
)
_CLEAN_PATH = re.compile(r"/[A-Za-z0-9_.~%/:@!$&'()*+,=-]*")
_DOT_SEGMENT = re.compile(r"/(?:\.|%2[eE]){1,2}(?![^/])|\\")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_URL_CHARACTERS = "%/:?@!$&'()*+,;=~"


def is_web_url(text: str) -> bool:
    """Whether the text is an absolute http or https address."""
    if PLAIN_ORIGIN.match(text):
        return text.isprintable()
    try:
        parts = urlsplit(text)
        host, _ = parts.hostname, parts.port
    except ValueError:
        return False
    return parts.scheme in _DEFAULT_PORTS and bool(host and _HOST.fullmatch(host)) and text.isprintable()


def typed_url(text: str) -> str:
    """An address as a person types it. One with no scheme is taken as https."""
    text = text.strip()
    has_scheme = re.match(r"[a-z][a-z0-9+.-]*:(?!\d+(?:[/?#]|$))", text, re.IGNORECASE)
    url = text if has_scheme else f"https://{text.removeprefix('//')}"
    if not is_web_url(url):
        raise HarvesterError(f'"{text}" is no http or https address; try https://library.example/')
    return clean_url(url)


def resolve(base: str, reference: str, encoding: str = "utf-8") -> str | None:
    """Where a link leads in a browser (the WHATWG URL standard), or None if nowhere.

    `encoding` is that of the link's page, in which its query is sent.
    """
    from ada_url import join_url

    try:
        return join_url(base, reference if reference.isascii() else _with_query_in(encoding, reference))
    except ValueError:
        return None


@lru_cache(maxsize=8192)
def clean_url(url: str) -> str:
    """The address in ASCII, without its fragment, login, dot segments, tracking parameters and session id.

    The result fetches the same page. Anything but a web address comes back as it is.
    """
    origin = PLAIN_ORIGIN.match(url)
    is_clean = origin and _CLEAN_PATH.fullmatch(url, origin.end()) and not _DOT_SEGMENT.search(url)
    if is_clean or not is_web_url(url):
        return url
    parts = urlsplit(url)
    path = _without_dot_segments(_PATH_SESSION.sub("", parts.path))
    path = quote(path, safe=_URL_CHARACTERS, errors="replace") or "/"
    pairs = (pair for pair in parts.query.split("&") if pair and not _VISITOR_PARAMETER.fullmatch(pair))
    query = quote("&".join(pairs), safe=_URL_CHARACTERS, errors="replace")
    return urlunsplit((parts.scheme, _authority(url), path, query, ""))


@lru_cache(maxsize=1024)
def site_of(url: str) -> str:
    """The host without `www.`, with its port unless that is the default; empty for what is no web address."""
    return _authority(url).removeprefix("www.") if is_web_url(url) else ""


@lru_cache(maxsize=8192)
def url_key(url: str) -> str:
    """Equal for variants of one address: the scheme, www, a final slash, index.html, parameter order."""
    if not is_web_url(url):
        return url
    parts = urlsplit(clean_url(url))
    path = _unescaped(_INDEX_FILE.sub("/", parts.path).rstrip("/"))
    query = "&".join(sorted(map(_unescaped, parts.query.split("&"))))
    return f"{site_of(url)}{path}?{query}" if query else f"{site_of(url)}{path}"


def is_home_page(url: str) -> bool:
    return is_web_url(url) and url_key(url) == site_of(url)


def _with_query_in(encoding: str, reference: str) -> str:
    address, hash_sign, fragment = reference.partition("#")
    path, mark, query = address.partition("?")
    if not query or codecs.lookup(encoding).name.startswith("utf"):
        return reference
    query = _NOT_ASCII.sub(
        lambda letters: quote(letters[0], safe="", encoding=encoding, errors="xmlcharrefreplace"), query
    )
    return path + mark + query + hash_sign + fragment


def _without_dot_segments(path: str) -> str:
    if not _DOT_SEGMENT.search(path):
        return path
    return (resolve("http://host", f"http://host{path}") or "").removeprefix("http://host")


def _unescaped(text: str) -> str:
    """One spelling for each sequence of bytes, whatever code page they are in."""
    return quote(unquote(text, encoding="latin-1"), safe="/=", encoding="latin-1")


def _authority(url: str) -> str:
    if origin := PLAIN_ORIGIN.match(url):
        return origin[1]
    parts = urlsplit(url)
    host = (parts.hostname or "").rstrip(".")
    if ":" in host:
        host = f"[{host}]"
    elif not host.isascii():
        host = urlsplit(resolve("http://host", f"//{host}") or "").hostname or quote(host)
    return host if parts.port in (None, _DEFAULT_PORTS[parts.scheme]) else f"{host}:{parts.port}"
