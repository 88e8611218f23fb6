"""The languages of the interface. The .po files are read as they are, so no compiled copy can go stale."""

import io
from functools import cache
from gettext import GNUTranslations, NullTranslations
from importlib.resources import files

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from starlette.requests import Request

from harvester.context import catalogue_of
from harvester.web.preferences import ranked
from mappings.tables import packaged_table

LANGUAGES = {"uk": "Українська", "en": "English", "ru": "Русский"}
# The same languages as the settings and the vocabularies name them.
CATALOGUING_CODES = {"uk": "ukr", "en": "eng", "ru": "rus"}
LANGUAGE_KEY = "lang"


def language_of(request: Request) -> str:
    """The one asked for in the address, else the one remembered, else the browser's, else the agency's."""
    agency = catalogue_of(request).settings.agency.language
    wishes = (
        request.query_params.get(LANGUAGE_KEY),
        request.cookies.get(LANGUAGE_KEY),
        *(tag.partition("-")[0] for tag in ranked(request.headers.get("accept-language", ""))),
    )
    default = next(short for short, code in CATALOGUING_CODES.items() if code == agency)
    return next((wish for wish in wishes if wish and wish in LANGUAGES), default)


@cache
def translations(language: str) -> NullTranslations:
    if language == "en":
        return NullTranslations()
    compiled = io.BytesIO()
    with (files(__package__) / "locale" / f"{language}.po").open("rb") as file:
        write_mo(compiled, read_po(file))
    compiled.seek(0)
    return GNUTranslations(compiled)


def english_labels() -> dict[str, dict[str, str]]:
    """The tables of all the files labels*.toml."""
    names = (file.name.removesuffix(".toml") for file in files(__package__).iterdir())
    merged: dict[str, dict[str, str]] = {}
    for name in sorted(name for name in names if name.startswith("labels")):
        for table, rows in packaged_table(__package__, name).items():
            merged.setdefault(table, {}).update(rows)
    return merged


@cache
def labels(language: str) -> dict[str, dict[str, str]]:
    """The tables of labels, each translated with its name as the message context."""
    translate = translations(language).pgettext
    return {
        table: {key: translate(table, text) for key, text in rows.items()}
        for table, rows in english_labels().items()
    }
