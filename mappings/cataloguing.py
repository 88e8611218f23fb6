"""Who catalogues, and by which rules: all that a crosswalk needs besides the record."""

import re
from dataclasses import dataclass, field

CATALOGUING_LANGUAGES = ("ukr", "eng", "rus")


@dataclass(frozen=True)
class Agency:
    """The library that answers for the records."""

    name: str = ""
    code: str = "DCH"
    country: str = ""
    language: str = "eng"
    contact: str = ""

    def __post_init__(self) -> None:
        if self.language not in CATALOGUING_LANGUAGES:
            raise ValueError(f'"{self.language}" is no language of cataloguing; try ukr, eng or rus')
        if not re.fullmatch(r"(?:[A-Z]{2})?", self.country):
            raise ValueError(f'"{self.country}" is no country code; try two capital letters, such as UA')
        if not self.code.strip():
            raise ValueError("the code is empty; give the library's sigla, such as UA-OUNB")
        if re.search(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]", self.name + self.code + self.contact):
            raise ValueError("a value holds a line break or a control character; type it on one line")


@dataclass(frozen=True)
class Rules:
    """How records are written."""

    profile: str = "ukrmarc"
    """A built-in UNIMARC profile, or the path of a library's own."""
    marc21_profile: str = "marc21"
    """The same for MARC 21."""
    base_url: str = ""
    """The catalogue's public address, under which records and authority headings have their IRIs."""

    def __post_init__(self) -> None:
        if not re.fullmatch(r"(?:https?://[^\s<>\"{}|\\^`?#]+)?", self.base_url):
            raise ValueError(f'"{self.base_url}" is no web address; try https://catalogue.library.example')


@dataclass(frozen=True)
class Cataloguing:
    agency: Agency = field(default_factory=Agency)
    rules: Rules = field(default_factory=Rules)
