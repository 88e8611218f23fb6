"""What an element is for, as far as the words of its class and id tell: `post-author`, `sidebarLeft`."""

import re
from functools import cache, lru_cache

from lxml.etree import Element

from harvester.extractors.tables import table

NO_ROLES: frozenset[str] = frozenset()

_NAMING_ATTRIBUTES = {name: name.encode() for name in ("class", "id", "itemprop", "rel", "data-testid")}
_AUTHOR_PAGE = re.compile(r"/(?:authors?|autor(?:en)?|avtor)/[^/?#]")
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_ALL_BUT_LETTERS_TO_SPACES = bytes(byte if bytes([byte]).islower() else ord(" ") for byte in range(256))
_LONGEST_VALUE = 500


def roles_of(element: Element) -> frozenset[str]:
    roles = NO_ROLES
    for name in element.keys():  # noqa: SIM118
        if name in _NAMING_ATTRIBUTES:
            if found := _roles_of_names(element.get(_NAMING_ATTRIBUTES[name], "")[:_LONGEST_VALUE]):
                roles |= found
        elif name == "href" and _AUTHOR_PAGE.search(element.get(b"href", "")):
            roles |= {"author"}
    return roles


@lru_cache(maxsize=32768)
def _roles_of_names(names: str) -> frozenset[str]:
    if _telling_words().isdisjoint(_words(names)):
        return NO_ROLES
    return NO_ROLES.union(*map(_roles_of_name, names.split()))


@lru_cache(maxsize=8192)
def _roles_of_name(name: str) -> frozenset[str]:
    """A pair of words goes before either word alone, and the first word is also tried with `^` before it."""
    words = ["^", *_words(name)]
    if _telling_words().isdisjoint(words):
        return NO_ROLES
    entries = _entries()
    roles: set[str] = set()
    place = 0
    while place < len(words):
        pair = entries.get(" ".join(words[place : place + 2])) if place + 1 < len(words) else None
        roles.update(pair or entries.get(words[place], ()))
        place += 2 if pair else 1
    return NO_ROLES if "layout" in roles else frozenset(roles)


def _words(names: str) -> list[str]:
    if names.islower():
        return names.encode().translate(_ALL_BUT_LETTERS_TO_SPACES).decode().split()
    return [word.lower() for word in _WORD.findall(names)]


@cache
def _entries() -> dict[str, list[str]]:
    roles: dict[str, list[str]] = {}
    for role, entries in table("classes").items():
        for entry in entries:
            roles.setdefault(entry, []).append(role)
    return roles


@cache
def _telling_words() -> frozenset[str]:
    return frozenset(entry.split()[-1] for entry, roles in _entries().items() if roles != ["layout"])
