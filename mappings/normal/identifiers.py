"""Identifiers: which scheme a value belongs to, its standard form, and whether its check digit holds."""

import re
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from mappings.addresses import is_web_url
from mappings.normal.text import quoted

_DOI = re.compile(
    r"(?:(?:https?://)?(?:dx\.|www\.)?doi\.org/|(?:info:|urn:)?doi ?[:/]? ?|info:eu-repo/\S*/doi/)*"
    r"(10\.\d{4,9}(?:\.\d+)*/\S+?)[.,;]*",
    re.IGNORECASE,
)
_HANDLE = re.compile(r"(https?://hdl\.handle\.net/|(?:info:)?hdl ?[:/] ?)?(\d[\d.]*/[^\s?#]+)", re.IGNORECASE)
# DSpace's prefix until a repository registers its own: such a handle neither resolves nor is unique.
UNREGISTERED_HANDLE = "123456789/"
_NOTE = r"(?: ?\([^()]*\))?\.?"
_ISBN = re.compile(
    r"((?:urn:|info:eu-repo/\S*/)?e?-?isbn(?:-?1[03](?=[ :]))?[ :/]*)?(\d[\d -]{7,15}[\dx])" + _NOTE,
    re.IGNORECASE,
)
_ISSN = re.compile(
    r"((?:urn:|info:eu-repo/\S*/)?[ep]?-?issn(?:-l| ?\(\w+\))?[ :/]*)?(\d{4})([ -]?)(\d{3}[\dx])" + _NOTE,
    re.IGNORECASE,
)
# Typesetters' dashes, and the Cyrillic letter that is typed for the check character X.
_NUMBER_CHARACTERS = str.maketrans("‐‑‒–—−Хх", "------XX")
_YEARS = re.compile(r"(?:1[5-9]|20)\d\d-(?:1[5-9]|20)\d\d")
_URN = re.compile(r"urn:[a-z0-9][a-z0-9-]*:\S+", re.IGNORECASE)
_ORCID = re.compile(r"(?<![\d-])\d{4}-\d{4}-\d{4}-\d{3}[\dX](?![\d-])")
_SELF_EVIDENT = ("URL", "URN", "ISBN", "ISSN", "DOI", "Handle")


class Identifier(NamedTuple):
    value: str
    scheme: str | None = None
    warning: str | None = None


@lru_cache(maxsize=4096)
def normal_identifier(text: str, scheme: str | None = None) -> Identifier:
    """The form decides. The declared scheme settles bare numbers, and is dropped when it is untrue."""
    found = _doi(text) or _handle(text, scheme)
    if not found and is_web_url(text):
        return Identifier(text.replace(" ", "%20"), "URL")
    number = text.translate(_NUMBER_CHARACTERS)
    if found := found or _issn(number, scheme) or _isbn(number, scheme):
        return found
    if _URN.fullmatch(text):
        return Identifier(text, "URN")
    if scheme in ("ISBN", "ISSN", "DOI"):
        return Identifier(text, None, f"{quoted(text)} is no {scheme}, and is kept as text")
    return Identifier(text, None if scheme in _SELF_EVIDENT else scheme)


def has_right_check_digit(value: str, scheme: str) -> bool:
    """For an ISBN or an ISSN."""
    from stdnum import isbn, issn

    return bool(isbn.is_valid(value) if scheme == "ISBN" else issn.is_valid(value))


def find_orcid(text: str) -> str | None:
    """The address of the first ORCID in the text, if its check digit holds."""
    if not (found := _ORCID.search(text)):
        return None
    from stdnum import isni

    return f"https://orcid.org/{found[0]}" if isni.is_valid(found[0]) else None


def _doi(text: str) -> Identifier | None:
    found = _DOI.fullmatch(unquote(text) if text.startswith("http") else text)
    return Identifier(found[1], "DOI") if found and found[1].isprintable() else None


def _handle(text: str, scheme: str | None) -> Identifier | None:
    found = _HANDLE.fullmatch(text)
    if not found or not (found[1] or scheme == "Handle"):
        return None
    return Identifier(found[2], None if found[2].startswith(UNREGISTERED_HANDLE) else "Handle")


def _issn(text: str, scheme: str | None) -> Identifier | None:
    if not (found := _ISSN.fullmatch(text)):
        return None
    value = f"{found[2]}-{found[4].upper()}"
    if found[1] or scheme == "ISSN":
        return _checked(value, "ISSN")
    is_evident = found[3] == "-" and scheme in (None, *_SELF_EVIDENT) and not _YEARS.fullmatch(value)
    return Identifier(value, "ISSN") if is_evident and has_right_check_digit(value, "ISSN") else None


def _isbn(text: str, scheme: str | None) -> Identifier | None:
    if not (found := _ISBN.fullmatch(text)):
        return None
    from stdnum import isbn

    value = found[2].upper()
    is_declared = bool(found[1]) or scheme == "ISBN"
    if not isbn.is_valid(value):
        return _checked(value, "ISBN") if is_declared else None
    # One in eleven local numbers of ten digits passes the check by chance.
    is_evident = scheme in (None, *_SELF_EVIDENT) and (
        value.count("-") == 3 or len(isbn.compact(value)) == 13
    )
    return Identifier(isbn.format(value), "ISBN") if is_declared or is_evident else None


def _checked(value: str, scheme: str) -> Identifier:
    if has_right_check_digit(value, scheme):
        return Identifier(value, scheme)
    return Identifier(value, scheme, f"{scheme} {quoted(value)} has a wrong check digit")
