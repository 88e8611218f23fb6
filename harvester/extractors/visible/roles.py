"""What an element is for, as far as the words of its class and id tell: `post-author`, `sidebarLeft`."""

import re
from functools import cache, lru_cache

from lxml.html import HtmlElement

from harvester.extractors.tables import table

NO_ROLES: frozenset[str] = frozenset()

_NAMING_ATTRIBUTES = frozenset({"class", "id", "itemprop", "rel", "data-testid"})
_AUTHOR_PAGE = re.compile(r"/(?:authors?|autor(?:en)?|avtor)/[^/?#]")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_LONGEST_VALUE = 500


def roles_of(element: HtmlElement) -> frozenset[str]:
    roles = NO_ROLES
    for name, value in element.items():
        if name in _NAMING_ATTRIBUTES:
            if found := _roles_of_names(value[:_LONGEST_VALUE]):
                roles |= found
        elif name == "href" and _AUTHOR_PAGE.search(value):
            roles |= {"author"}
    return roles


@lru_cache(maxsize=32768)
def _roles_of_names(names: str) -> frozenset[str]:
    if _telling_words().isdisjoint(map(str.lower, _WORD.findall(names))):
        return NO_ROLES
    return NO_ROLES.union(*map(_roles_of_name, names.split()))


@lru_cache(maxsize=8192)
def _roles_of_name(name: str) -> frozenset[str]:
    """A pair of words goes before either word alone, and the first word is also tried with `^` before it."""
    entries = _entries()
    words = ["^", *map(str.lower, _WORD.findall(name))]
    roles = set()
    place = 0
    while place < len(words):
        pair = entries.get(" ".join(words[place : place + 2])) if place + 1 < len(words) else None
        if role := pair or entries.get(words[place]):
            roles.add(role)
        place += 2 if pair else 1
    return NO_ROLES if "layout" in roles else frozenset(roles)


@cache
def _entries() -> dict[str, str]:
    return {entry: role for role, entries in table("classes").items() for entry in entries}


@cache
def _telling_words() -> frozenset[str]:
    return frozenset(entry.split()[-1] for entry, role in _entries().items() if role != "layout")
