"""Coded values in the reader's words."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache, partial
from urllib.parse import unquote

from babel import Locale
from langcodes import standardize_tag

from harvester.web.language import CATALOGUING_CODES, labels
from harvester.web.reading.citation import coins
from mappings.cataloguing import Cataloguing
from mappings.classification import built_in
from mappings.exports.reference import reference_of
from mappings.model import Description, Record, Statement
from mappings.vocabulary.dates import read_dating
from mappings.vocabulary.notes import summaries
from mappings.vocabulary.types import type_label
from mappings.vocabulary.words import role_label, words_in


def filters_in(language: str) -> dict[str, Callable[..., str]]:
    """For the templates."""
    worded: list[Callable[..., str]] = [facet_label, value_label, years, role_name]
    filters: dict[str, Callable[..., str]] = {"readable": readable, "summary": summary, "coins": _coins}
    return filters | {one.__name__: partial(one, language=language) for one in worded}


def _coins(record: Record) -> str:
    return coins(reference_of(record, Cataloguing()))


def summary(description: Description) -> str:
    return next((found.value for found in summaries(description)), "")


def readable(address: str) -> str:
    """With its letters in place of their escapes, if those are UTF-8."""
    with suppress(UnicodeDecodeError):
        if (text := unquote(address, errors="strict")).isprintable():
            return text
    return address


def facet_label(value: str, facet: str, language: str) -> str:
    """The value of a facet, or of the element of the same name. One that has no label stays as it is."""
    if facet == "language":
        return language_name(value, language)
    if facet == "type":
        return type_label(value, CATALOGUING_CODES[language]) or value
    if facet == "udc":
        caption = built_in("UDC").caption(value, CATALOGUING_CODES[language])
        return f"{value} {caption or ''}".strip()
    return labels(language)["media"].get(value, value) if facet == "format" else value


def value_label(statement: Statement, language: str) -> str:
    if statement.heading:
        return statement.heading.display
    is_text = statement.element == "language" and statement.scheme != "ISO639-2"
    return statement.value if is_text else facet_label(statement.value, statement.element, language)


def years(date: str, language: str) -> str:
    """As an imprint gives them: `2003`, `[199-]`, `1990-1995`."""
    dating = read_dating(date)
    return dating.by_years().worded(words_in(CATALOGUING_CODES[language])) if dating else date


def role_name(role: str, language: str) -> str:
    return role_label(role, CATALOGUING_CODES[language])


@lru_cache(maxsize=1024)
def language_name(code: str, language: str) -> str:
    try:
        name = str(Locale(language).languages.get(standardize_tag(code), ""))
    except ValueError:
        return code
    return name[:1].upper() + name[1:] or code
