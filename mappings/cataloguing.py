"""Who catalogues, and by which rules: all that a crosswalk needs besides the record."""

import re
from dataclasses import dataclass, field

CATALOGUING_LANGUAGES = ("ukr", "eng", "rus")
PROFILE_SETTINGS = {
    "unimarc": "profile",
    "marc21": "marc21_profile",
    "irbis": "irbis_profile",
    "rdf": "rdf_profile",
}
"""The setting that names the profile of each family of formats."""
RDF_PROFILES = ("dcterms", "schema", "edm")

_ADDRESS = r"(?:https?://[^\s<>\"{}|\\^`?#]+)?"
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")
_LARGEST_PAGE = 100_000


@dataclass(frozen=True)
class Agency:
    """The library that answers for the records."""

    name: str = ""
    code: str = "DCH"
    country: str = ""
    language: str = "eng"
    contact: str = ""

    def __post_init__(self) -> None:
        language, country = self.language.strip().lower(), self.country.strip().upper()
        if language not in CATALOGUING_LANGUAGES:
            raise ValueError(f'"{self.language}" is no language of cataloguing; try ukr, eng or rus')
        if not re.fullmatch(r"(?:[A-Z]{2})?", country):
            raise ValueError(f'"{self.country}" is no country code; try two Latin letters, such as UA')
        if not self.code.strip():
            raise ValueError("the code is empty; give the library's sigla, such as UA-OUNB")
        _check_one_line(self.name + self.code + self.contact)
        object.__setattr__(self, "language", language)
        object.__setattr__(self, "country", country)


@dataclass(frozen=True)
class Rules:
    """How records are written."""

    profile: str = "ukrmarc"
    """A built-in UNIMARC profile, or the path of a library's own."""
    marc21_profile: str = "marc21"
    """The same for MARC 21. While it is left alone, it follows a `profile` that has a MARC 21 twin."""
    base_url: str = ""
    """The catalogue's public address, under which records and authority headings have their IRIs."""
    irbis_profile: str = "irbis-text"
    """The profile of IRBIS's own text format."""
    rdf_profile: str = "dcterms"
    provider: str = ""
    """In EDM, the aggregator that passes the records on; without one, the agency."""
    default_rights: str = ""
    """In EDM, the address of the rights statement for a resource that has none."""
    suggestions_above: float | None = None
    """Suggested subjects with a higher score are exported, marked as machine-made."""
    oai_page_size: int = 100

    def __post_init__(self) -> None:
        for setting in PROFILE_SETTINGS.values():
            object.__setattr__(self, setting, profile_name(getattr(self, setting)))
        if not re.fullmatch(_ADDRESS, self.base_url):
            raise ValueError(f'"{self.base_url}" is no web address; try https://catalogue.library.example')
        if self.rdf_profile not in RDF_PROFILES:
            raise ValueError(f'"{self.rdf_profile}" is no RDF profile; try dcterms, schema or edm')
        if self.default_rights and not re.fullmatch(r"https?://[^\s<>\"{}|\\^`]+", self.default_rights):
            raise ValueError(
                f'"{self.default_rights}" is no address of a rights statement;'
                " try http://rightsstatements.org/vocab/CNE/1.0/"
            )
        if self.suggestions_above is not None and not 0 <= self.suggestions_above <= 1:
            raise ValueError(f"suggestions_above is {self.suggestions_above}; give a score from 0 to 1")
        if not 1 <= self.oai_page_size <= _LARGEST_PAGE:
            raise ValueError(f"oai_page_size is {self.oai_page_size}; give a number from 1 to 100000")
        _check_one_line(self.provider + self.default_rights)


@dataclass(frozen=True)
class Cataloguing:
    agency: Agency = field(default_factory=Agency)
    rules: Rules = field(default_factory=Rules)


def is_profile_file(name: str) -> bool:
    return name.lower().endswith(".toml")


def profile_name(typed: str) -> str:
    """The name of a built-in profile counts in any case; a path stays as it is."""
    return typed if is_profile_file(typed) else typed.strip().lower()


def _check_one_line(text: str) -> None:
    if _CONTROL.search(text):
        raise ValueError("a value holds a line break or a control character; type it on one line")
