"""What the table of publishing software says of an address or of a page's classes."""

import re
from collections.abc import Iterator, Set
from functools import cache, lru_cache
from typing import Any
from urllib.parse import unquote

from harvester.extractors.markup import Markup
from harvester.extractors.tables import table

_NEVER = "(?!)"
_CUTS = ("variant", "alike")


class Platform:
    """The rules for one site: those of its software, and those that hold everywhere."""

    def __init__(self, sections: list[dict[str, Any]]) -> None:
        def joined(lists: Iterator[list[str]]) -> str:
            return "|".join(one for patterns in lists for one in patterns) or _NEVER

        def any_of(key: str) -> re.Pattern[str]:
            return re.compile(
                joined(section.get(key, []) for section in sections), re.IGNORECASE * (key in _CUTS)
            )

        self._unfetched, self._resource, self._variant, self._alike = map(
            any_of, ("unfetched", "resource", *_CUTS)
        )
        listings = [section.get("listing", {}) for section in sections]
        self._listings = {
            kind: re.compile(joined(listing.get(kind, []) for listing in listings))
            for kind in dict.fromkeys(kind for listing in listings for kind in listing)
        }

    def is_unfetched(self, url: str) -> bool:
        return bool(self._unfetched.search(_matchable(url)))

    def is_login(self, url: str) -> bool:
        return bool(self._listings["login"].search(_matchable(url)))

    def kind_at(self, url: str) -> str | None:
        """`resource`, a kind of listing, or None if the address does not tell."""
        address = _matchable(url)
        if self._resource.search(address):
            return "resource"
        return next((kind for kind, pattern in self._listings.items() if pattern.search(address)), None)

    def plain_address(self, url: str) -> str:
        """The address without what makes it a mere view of a page."""
        origin, address = _split(url)
        plain = self._variant.sub(_groups, address)
        return url if plain == address else origin + plain.replace("?&", "?", 1).rstrip("&").removesuffix("?")

    def likeness(self, url: str) -> str:
        """Equal for links that differ only in the order of a list or the language of the menus."""
        origin, address = _split(url)
        return origin + self._alike.sub(_groups, address)


def platform_of(markup: Markup) -> Platform:
    generators = [tag.content for tag in markup.contents.get("generator", ())[:5]]
    return platform_named(" ".join(generators + ["eprints"] * ("eprints.eprintid" in markup.contents))[:300])


@lru_cache(maxsize=256)
def platform_named(generator: str = "") -> Platform:
    sections = table("platforms").items()
    return _platform(tuple(n for n, s in sections if re.search(s.get("generator", ""), generator.lower())))


def kinds_by_class(classes: Set[str]) -> set[str]:
    return {kind for first in classes for kind, all_of in _class_sets().get(first, ()) if all_of <= classes}


@cache
def _platform(names: tuple[str, ...]) -> Platform:
    return Platform([table("platforms")[name] for name in names])


@cache
def _class_sets() -> dict[str, list[tuple[str, frozenset[str]]]]:
    """By the first class of each set."""
    found: dict[str, list[tuple[str, frozenset[str]]]] = {}
    for section in table("platforms").values():
        for kind, sets in section.get("class", {}).items():
            for names in map(str.split, sets):
                found.setdefault(names[0], []).append((kind, frozenset(names)))
    return found


def _groups(cut: re.Match[str]) -> str:
    return "".join(cut.groups(""))


def _split(url: str) -> tuple[str, str]:
    """The origin, and the rest in the form that the table's patterns expect."""
    path, _, query = url.partition("?")
    start = path.find("/", len("https://"))
    origin, path = (path[:start], path[start:]) if start > 0 else (path, "/")
    return origin, f"{path}?&{query}&" if query else f"{path}?&"


@lru_cache(maxsize=1024)
def _matchable(url: str) -> str:
    return unquote(_split(url)[1]).lower()
