"""Text and addresses that any format can carry, since a cataloguer can type anything."""

import re
from functools import lru_cache
from operator import attrgetter
from urllib.parse import quote

from mappings.model import Description, Heading, Statement

# What XML, ISO 2709 or a terminal cannot take: controls, surrogates, non-characters, direction overrides.
_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
_ABSOLUTE = re.compile(r"(?:https?|ftp|file)://\S|(?:urn|oai|info):\S", re.IGNORECASE)
_LINK = re.compile(r"(?:https?|ftp)://[^\s/]\S*", re.IGNORECASE)
_STRAY_PERCENT = re.compile(r"%(?![0-9A-Fa-f]{2})")
_RESOLVERS = {"DOI": "https://doi.org/", "Handle": "https://hdl.handle.net/"}
_LANGUAGE_TAG = re.compile(r"[a-z]{2,3}(?:-[a-z0-9]{1,8})*", re.ASCII | re.IGNORECASE)
_TEXT_KEYS = ("value", "qualifier", "scheme", "role", "contact", "uri", "place", "dates", "media")
_texts_of = attrgetter(*_TEXT_KEYS)


def one_line(text: str) -> str:
    if text.isprintable():
        return text.strip()
    return " ".join(_UNWRITABLE.sub(" ", text).split())


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def is_one_line(text: str) -> bool:
    return _UNWRITABLE.search(text) is None


def writable(description: Description) -> Description:
    """The description with each value on one line, and without the statements that this leaves empty."""
    statements = tuple(clean for found in description.statements if (clean := _writable(found)).value)
    return Description(one_line(description.url), description.source, statements, description.warnings)


def language_tag(statement: Statement) -> str | None:
    """The language of the value, if it is well-formed."""
    tag = (statement.lang or "").replace("_", "-")
    return tag if _LANGUAGE_TAG.fullmatch(tag) else None


def as_uri(address: str) -> str | None:
    """An absolute address in ASCII, with whatever a URI cannot hold escaped."""
    if not _ABSOLUTE.match(address):
        return None
    return quote(_STRAY_PERCENT.sub("%25", address), safe="%/:?#[]@!$&'()*+,;=", errors="replace")


def link_of(statement: Statement) -> str | None:
    """The address that a statement gives, or that its DOI or Handle resolves at."""
    for address in (statement.value, statement.uri or ""):
        if _LINK.fullmatch(address):
            return as_uri(address)
    if resolver := _RESOLVERS.get(statement.scheme or ""):
        return resolver + quote(statement.value, safe="/:();")
    return None


def is_link(statement: Statement) -> bool:
    """Whether the value is itself an address, rather than words that may have one."""
    return statement.scheme in _RESOLVERS or _LINK.fullmatch(statement.value) is not None


def _writable(statement: Statement) -> Statement:
    texts = _texts_of(statement)
    if statement.value != statement.value.strip() or not "".join(filter(None, texts)).isprintable():
        cleaned = {key: one_line(text) for key, text in zip(_TEXT_KEYS, texts, strict=True) if text}
        statement = statement._replace(**cleaned)  # type: ignore[arg-type]
    if statement.heading and (heading := _writable_heading(statement.heading)) != statement.heading:
        statement = statement._replace(heading=heading)
    return statement


@lru_cache(maxsize=1024)
def _writable_heading(heading: Heading) -> Heading | None:
    parts = tuple((code, clean) for code, text in heading.subfields if (clean := one_line(text)))
    heading = heading._replace(id=one_line(heading.id), display=one_line(heading.display), subfields=parts)
    return heading if parts and heading.display else None
