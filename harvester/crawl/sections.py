"""The part of a site that `--scope path` keeps to."""

import re
from typing import NamedTuple
from urllib.parse import unquote, urlsplit

_PAGE_IN_FOLDER = re.compile(
    r"/(?:index|[^/]*\.(?:[sx]?html?|php|aspx?|jsp|cgi|pl|xml|gz|rss|atom))$", re.IGNORECASE
)
_FILE = re.compile(r"(?:\.(?:xml|gz|rss|atom|txt|pdf)|/(?:feed|rss|atom)/?)$", re.IGNORECASE)


class Section(NamedTuple):
    path: str
    """With no final slash."""
    parameters: frozenset[str] = frozenset()

    @classmethod
    def of(cls, start_url: str) -> "Section":
        """A page's section is its folder. With a query, it is that script with at least those parameters."""
        path, parameters = _parts(start_url)
        return cls((path if parameters else _PAGE_IN_FOLDER.sub("", path)).rstrip("/"), parameters)

    def holds(self, url: str) -> bool:
        path, parameters = _parts(url)
        return f"{path}/".startswith(f"{self.path}/") and self.parameters <= parameters

    def is_above(self, other: "Section") -> bool:
        return f"{other.path}/".startswith(f"{self.path}/") and self.parameters <= other.parameters


def has_path(start_url: str) -> bool:
    """Whether the address looks like a section, of which a crawl of the whole site would be a surprise."""
    return bool(Section.of(start_url).path) and not _FILE.search(urlsplit(start_url).path)


def _parts(url: str) -> tuple[str, frozenset[str]]:
    parts = urlsplit(url)
    pairs = frozenset(unquote(pair, "latin-1") for pair in parts.query.split("&") if pair)
    return unquote(parts.path, "latin-1"), pairs
