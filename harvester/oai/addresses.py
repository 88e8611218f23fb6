"""Which of a record's addresses is the resource's own, and which are its files."""

import re
from collections.abc import Iterator
from urllib.parse import quote, urljoin, urlsplit

from harvester.extractors.tables import phrases
from mappings.addresses import clean_url, is_home_page, is_web_url, site_of, url_key
from mappings.model import FULL_TEXT, Statement
from mappings.normal.identifiers import UNREGISTERED_HANDLE, normal_identifier
from pipelines.identity import file_key

_RESOLVERS = {"Handle": "https://hdl.handle.net/", "DOI": "https://doi.org/"}
_LOOPBACK = re.compile(
    r"https?://(localhost(?:\.localdomain)?|127\.0\.[01]\.1|0\.0\.0\.0)(?::\d+)?/", re.IGNORECASE
)
_OAI_IDENTIFIER = re.compile(r"oai:([^:]+):(.+)")


def reachable(found: Statement, base: str) -> Statement:
    """A repository that was never told its own name gives its addresses as on `localhost`."""
    if not (local := _LOOPBACK.match(found.value)) or local[1].lower() == urlsplit(base).hostname:
        return found
    return found._replace(value=urljoin(base, "/") + found.value[local.end() :], raw=found.value)


def record_address(statements: list[Statement], identifier: str, base: str) -> str | None:
    """The landing page in the repository, else a persistent address, any other page, or a file."""
    host, local = found.groups() if (found := _OAI_IDENTIFIER.fullmatch(identifier)) else ("", identifier)
    values = [found.value for found in statements if found.element == "identifier" and not found.qualifier]
    values += (found.value for found in statements if found.qualifier == FULL_TEXT)
    # EPrints gives the landing page as a relation, known by the record's number at its end.
    values += (
        found.value
        for found in statements
        if found.element == "relation"
        and is_web_url(found.value)
        and found.value.rstrip("/").endswith(f"/{local}")
    )
    sites = (site_of(base), host.lower().removeprefix("www."))

    def rank(url: str) -> tuple[bool, ...]:
        is_persistent = (url.startswith(resolver) for resolver in _RESOLVERS.values())
        is_named = url.rstrip("/").endswith(tuple(f"/{name}" for name in (local, *values)))
        return not _is_picture(url), not _is_file(url), site_of(url) in sites, is_named, *is_persistent

    urls = [
        url for value in (*values, identifier) if (url := _address(value, base)) and not is_home_page(url)
    ]
    return max(urls, key=rank, default=None)


def sort_addresses(statements: list[Statement], url: str) -> Iterator[Statement]:
    """Files become full-text links. Thumbnails, home pages and links to the record itself are left out."""
    yield Statement("identifier", url, "oai", scheme="URL", tag="dc:identifier")
    for found in statements:
        if found.element not in ("identifier", "relation") or not is_web_url(found.value):
            yield found
        elif url_key(found.value) == url_key(url) or _is_picture(found.value):
            continue
        elif _is_full_text(found, url):
            yield found._replace(element="identifier", qualifier=FULL_TEXT)
        elif found.element == "relation" or not is_home_page(found.value):
            yield found


def _address(value: str, base: str) -> str | None:
    name, scheme, _ = normal_identifier(value)
    if name.startswith(UNREGISTERED_HANDLE):
        return urljoin(base, f"/handle/{quote(name)}")
    if scheme in _RESOLVERS:
        return _RESOLVERS[scheme] + quote(name, safe="/():;")
    return clean_url(name) if scheme == "URL" else None


def _is_full_text(found: Statement, url: str) -> bool:
    if found.element == "identifier":
        return _is_file(found.value)
    # OJS gives an article's files as relations, at addresses below the article's own.
    return file_key(found.value).startswith(f"{url_key(url)}/")


def _is_file(url: str) -> bool:
    return phrases("oai.address.file").search(url) is not None


def _is_picture(url: str) -> bool:
    return phrases("oai.address.picture").search(url) is not None
