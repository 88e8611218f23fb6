"""The stages for every element but the names."""

import re
from collections.abc import Iterator

from mappings.addresses import is_web_url
from mappings.model import ELEMENTS, FULL_TEXT, HOST_QUALIFIERS, NAME_ELEMENTS, Description, Statement
from mappings.normal.identifiers import normal_identifier
from mappings.normal.languages import language_tag
from mappings.normal.licences import creative_commons
from mappings.normal.media import media_type, normal_extent
from mappings.normal.qualifiers import normal_scheme, read_qualifier
from mappings.normal.tables import table, word_set
from mappings.normal.text import clean_text
from mappings.normal.types import dcmi_type, normal_type
from pipelines.rewriting import is_typed, rewritten, with_value

_FEWEST_CITATION_WORDS = 6
_PAGE_RANGE = re.compile(r"(?i)(?:[сc]|pp?|стор|стр)\. ?(\d+ ?[-–—] ?\d+)\.?")
# Some repositories have no attribute for a value's language, and write `[pt] Mapas`.
_LANGUAGE_MARK = re.compile(r"\[(en|pt|es|fr|de|it|uk|ru|pl)\] (?=\S)")
_ACCESS = re.compile(r"info:eu-repo/semantics/(\w+)Access")
_QUALIFIED_ELEMENTS = frozenset(ELEMENTS) - frozenset(NAME_ELEMENTS)


def normalise_text(description: Description) -> Description:
    return rewritten(description, ELEMENTS, _text)


def normalise_qualifiers(description: Description) -> Description:
    return rewritten(description, _QUALIFIED_ELEMENTS, _qualifier)


def normalise_identifiers(description: Description) -> Description:
    return rewritten(description, ("identifier", "relation", "source", "rights"), _identifier)


def normalise_types(description: Description) -> Description:
    return rewritten(description, ("type",), _type)


def normalise_formats(description: Description) -> Description:
    return rewritten(description, ("format",), _format)


def drop_repeats(description: Description) -> Description:
    """Only exact repeats: the same value from another vocabulary is evidence for the choosing stage."""
    unique = dict.fromkeys(description.statements)
    return description if len(unique) == len(description.statements) else description.with_statements(unique)


def _text(statement: Statement) -> Iterator[Statement]:
    value = clean_text(statement.value)
    is_placeholder = len(value) < 100 and value.lower() in table("text")["placeholders"]
    if not value or (is_placeholder and not is_typed(statement)):
        return
    if value.startswith("[") and not is_typed(statement) and (mark := _LANGUAGE_MARK.match(value)):
        statement, value = statement._replace(lang=mark[1]), value[mark.end() :]
    if statement.lang:
        statement = statement._replace(lang=language_tag(statement.lang))
    yield with_value(statement, value)


def _qualifier(statement: Statement) -> Iterator[Statement]:
    if statement.qualifier or statement.scheme:
        found = read_qualifier(statement.element, statement.qualifier or "")
        scheme = normal_scheme(statement.scheme or "") or found.scheme
        if (found.qualifier, scheme) != (statement.qualifier, statement.scheme):
            statement = statement._replace(qualifier=found.qualifier, scheme=scheme)
    yield statement


def _identifier(statement: Statement) -> Iterator[Statement | str]:
    if statement.qualifier in (*HOST_QUALIFIERS, "seriesNumber", "bibliographicCitation"):
        yield statement
    elif statement.element == "rights":
        yield from _rights(statement)
    elif statement.qualifier == FULL_TEXT:
        yield statement._replace(scheme="URL" if is_web_url(statement.value) else None)
    else:
        value, scheme, warning = normal_identifier(statement.value, statement.scheme)
        is_plain = statement.element == "identifier" and not (scheme or statement.qualifier or warning)
        if is_plain and value.count(" ") >= _FEWEST_CITATION_WORDS - 1 and not is_typed(statement):
            statement = statement._replace(qualifier="bibliographicCitation")
        yield with_value(statement._replace(scheme=scheme), value)
        if warning:
            yield warning


def _rights(statement: Statement) -> Iterator[Statement]:
    """Words that name a licence stay, and its address is added."""
    is_address = is_web_url(statement.value) and " " not in statement.value
    licence = None if is_typed(statement) else creative_commons(statement.value)
    if access := _ACCESS.fullmatch(statement.value):
        terms = f"{access[1].capitalize()} access"
        yield with_value(statement._replace(qualifier="accessRights", scheme=None), terms)
    elif not (licence and is_address):
        yield statement._replace(scheme="URL" if is_address else None)
    if licence:
        found = with_value(statement, licence) if is_address else statement._replace(value=licence, raw=None)
        yield found._replace(qualifier="license", scheme="URL", lang=None)


def _type(statement: Statement) -> Iterator[Statement]:
    if statement.qualifier == "government":
        yield statement
        return
    term = normal_type(statement.value) or (statement.value if is_typed(statement) else None)
    if term:
        yield with_value(
            statement._replace(scheme=None, lang=None if dcmi_type(term) else statement.lang), term
        )


def _format(statement: Statement) -> Iterator[Statement]:
    if found := media_type(statement.value):
        yield with_value(statement._replace(qualifier=None, scheme="IMT", lang=None), found)
    elif not is_typed(statement) and (pages := _PAGE_RANGE.fullmatch(statement.value)):
        yield with_value(statement._replace(element="relation", qualifier="pages", scheme=None), pages[1])
    elif statement.qualifier != "medium" and (found := normal_extent(statement.value)):
        yield with_value(statement._replace(qualifier="extent", scheme=None), found)
    elif is_typed(statement) or statement.value.lower() not in word_set("media", "none"):
        yield statement._replace(qualifier=statement.qualifier or "medium", scheme=None)
