"""Telling a site's pages from the addresses that a program makes without end."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from functools import cache, lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from mappings.model import Description
from mappings.tables import packaged_table

MOST_SEGMENTS = 20
MOST_URL_LENGTH = 2000
MOST_BARREN = 40

_MOST_REPEATS = 3
_MOST_REMEMBERED = 200_000
_NUMBER = re.compile(r"(%[0-9A-Fa-f]{2})|(?:(?<=/)-)?\d+")
_DAY = re.compile(r"/(\d{4})[/-]([01]?\d)[/-]([0-3]?\d)/?$")
_TOKEN = re.compile(r"[\w-]+=(?=[\w-]*\d)(?=[\w-]*[A-Za-z])[A-Za-z0-9]{12,}")
_PATH_TOKEN = re.compile(r"(?<![A-Za-z0-9%])(?=[A-Za-z]*\d)(?=\d*[A-Za-z])[A-Za-z0-9]{20,}")
_TELLING = ("title", "creator", "description")


class Family(NamedTuple):
    """Addresses that differ only in their numbers and the values of their parameters."""

    path: str
    parameters: str
    is_generated: bool = False
    """A calendar, or a sorted or filtered view: its pages are never new in themselves."""


def deformity(url: str) -> str | None:
    """Why no real page has this address."""
    if len(url) > MOST_URL_LENGTH:
        return f"an address of over {MOST_URL_LENGTH:,} characters"
    segments = [segment for segment in url.partition("?")[0].split("/")[3:] if segment]
    if len(segments) > MOST_SEGMENTS:
        return f"a path of over {MOST_SEGMENTS} parts"
    if len(segments) - len(set(segments)) >= 2:
        counts = Counter(segments).items()
        if any(count >= (5 if segment.isdecimal() else 3) for segment, count in counts):
            return "a path that repeats itself"
    return None


def without_session(urls: Sequence[str]) -> Sequence[str]:
    """Drops a parameter, of whatever name, that hands one long token to most of a page's links."""
    queried = [url.partition("?") for url in urls if "?" in url]
    pairs = Counter(pair for *_, query in queried for pair in query.split("&") if _TOKEN.fullmatch(pair))
    for token, count in pairs.most_common(1):
        paths = {path for path, _, query in queried if token in query}
        if len(paths) >= 3 and count >= 0.8 * len(urls):
            return list(dict.fromkeys(_without(url, token) for url in urls))
    return urls


@lru_cache(maxsize=4096)
def family_of(url: str) -> Family:
    address, _, query = url.partition("?")
    path = address[address.find("/", len("https://")) :]
    shape = _NUMBER.sub(lambda found: found[1] or "0", _PATH_TOKEN.sub("0", path))
    names = [unquote(pair.partition("=")[0]) for pair in query.split("&") if pair]
    if not any(map(_pattern("resource", "parameters").fullmatch, names)) and _is_calendar(path, query, names):
        return Family(shape, "calendar", is_generated=True)
    if len(set(names)) < len(names) or any(map(_pattern("view", "parameters").fullmatch, names)):
        return Family(shape, "view", is_generated=True)
    # Facets of unknown names combine freely, and must not each have a family of their own.
    return Family(shape, " ".join(sorted(names)) if len(names) < 2 else str(len(names)))


class Families:
    """Watches what each family of addresses brings, and gives up on one that has long brought nothing.

    A page brings something if it is a new resource, or leads to a new page that may be one.
    """

    def __init__(self) -> None:
        self._barren: Counter[Family] = Counter()
        self._repeats: Counter[Family] = Counter()
        self._described: set[int] = set()

    def is_exhausted(self, url: str) -> bool:
        return bool(self._barren) and self._barren[family_of(url)] >= MOST_BARREN

    def note(self, url: str, resource: Description | None, new_links: Iterable[str]) -> None:
        family = family_of(url)
        if resource and not family.is_generated and self._is_new(url, resource):
            del self._barren[family], self._repeats[family]
            return
        self._repeats[family] += 1
        if any(self._is_promising(link, url) for link in new_links):
            del self._barren[family]
        else:
            self._barren[family] += 1

    def _is_promising(self, link: str, page: str) -> bool:
        family = family_of(link)
        if family.is_generated or family == family_of(page) or self._repeats[family] >= _MOST_REPEATS:
            return False
        return not _differs_by_facets(link, page)

    def _is_new(self, url: str, resource: Description) -> bool:
        """Old sites give all pages one title, so only those with a query or a token have to differ."""
        path, _, query = url.partition("?")
        path, tokens = _PATH_TOKEN.subn("", path)
        names = (pair.partition("=")[0] for pair in query.split("&"))
        if not (query or tokens) or any(map(_pattern("resource", "parameters").fullmatch, names)):
            return True
        said = hash((path, *(found.value for found in resource.statements if found.element in _TELLING)))
        if len(self._described) > _MOST_REMEMBERED:
            self._described.clear()
        is_new = said not in self._described
        self._described.add(said)
        return is_new


def _is_calendar(path: str, query: str, names: list[str]) -> bool:
    if any(map(_pattern("calendar", "parameters").fullmatch, names)):
        return True
    if _pattern("calendar", "paths").search(path):
        return any(map(str.isdigit, path + query))
    day = _DAY.search(path)
    return day is not None and tuple(map(int, day.groups())) > datetime.now(UTC).timetuple()[:3]


def _differs_by_facets(link: str, page: str) -> bool:
    """Whether the link is the page's own address with parameters added or taken away."""
    (path, _, query), (own_path, _, own_query) = link.partition("?"), page.partition("?")
    pairs, own_pairs = set(query.split("&")), set(own_query.split("&"))
    return path == own_path and (pairs > own_pairs or pairs < own_pairs)


def _without(url: str, token: str) -> str:
    address, _, query = url.partition("?")
    kept = "&".join(pair for pair in query.split("&") if pair != token)
    return f"{address}?{kept}" if kept else address


@cache
def _pattern(section: str, key: str) -> re.Pattern[str]:
    table = packaged_table("harvester.crawl", "data/traps")
    return re.compile("|".join(table[section][key]), re.IGNORECASE)
