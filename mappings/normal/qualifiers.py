"""The qualifiers, schemes and roles of each element, and their many spellings."""

import re
from functools import cache, lru_cache
from typing import NamedTuple, cast

from mappings.model import NAME_ELEMENTS, Kind
from mappings.normal.tables import by_spelling, spelling_key, table
from mappings.normal.text import clean_text

_VOCABULARY_PREFIX = re.compile(r"(?:dcterms|dct|dcq|dc)[.:]|https?://purl\.org/dc/terms/", re.IGNORECASE)


class Refinement(NamedTuple):
    """What the parts of a tag's name after the element say."""

    qualifier: str | None = None
    scheme: str | None = None
    kind: Kind | None = None
    role: str | None = None
    contact: str | None = None
    """Set when the value is no name but a fact about the name before it: email, address, ..."""


def known_qualifiers(element: str) -> tuple[str, ...]:
    return tuple(table("elements")["qualifiers"].get(element, ()))


def known_schemes(element: str) -> tuple[str, ...]:
    return tuple(table("elements")["schemes_of"].get(element, ()))


def known_roles(element: str) -> tuple[str, ...]:
    return tuple(table("elements")["roles"]) if element in NAME_ELEMENTS else ()


def normal_role(text: str) -> str | None:
    """The known role that a word or an abbreviation stands for. That of an author is `creator`."""
    key = spelling_key(text)
    return _index("roles").get(key) or _index("element_roles").get(key)


@lru_cache(maxsize=256)
def normal_scheme(text: str) -> str:
    """The scheme's usual spelling; an unknown one as it is."""
    text = clean_text(text)
    return _index("schemes").get(spelling_key(_VOCABULARY_PREFIX.sub("", text)), text)


@lru_cache(maxsize=1024)
def read_qualifier(element: str, text: str) -> Refinement:
    """Read a qualifier as found, such as `PersonalName.Email` or `IsPartOf.ISSN`. An unknown one is kept."""
    found, unknown = Refinement(), []
    for part in filter(None, map(str.strip, clean_text(text).split("."))):
        if (refined := _refined(found, element, spelling_key(part))) is None:
            unknown.append(part)
        else:
            found = refined
    return found._replace(qualifier=found.qualifier or ".".join(unknown) or None)


def _refined(found: Refinement, element: str, key: str) -> Refinement | None:
    if key in table("elements")["plain"].get(element, "").split():
        return found
    if element in NAME_ELEMENTS:
        return _refined_name(found, key)
    if qualifier := _qualifiers(element).get(key):
        return found._replace(qualifier=qualifier)
    scheme = _index("schemes").get(key)
    return found._replace(scheme=scheme) if scheme in known_schemes(element) else None


def _refined_name(found: Refinement, key: str) -> Refinement | None:
    if kind := _index("kinds").get(key):
        return found._replace(kind=cast(Kind, kind))
    if contact := _index("contacts").get(key):
        return found._replace(contact=contact)
    return found._replace(role=role) if (role := normal_role(key)) else None


@cache
def _index(name: str) -> dict[str, str]:
    return by_spelling(table("elements")[name])


@cache
def _qualifiers(element: str) -> dict[str, str]:
    return by_spelling(table("elements")["qualifiers"].get(element, {}))
