"""The stage for languages."""

from collections.abc import Iterator
from dataclasses import replace

from mappings.model import Description, Statement
from mappings.normal.detection import short_text_language, text_language
from mappings.normal.languages import language_codes
from mappings.normal.text import quoted
from pipelines.rewriting import is_typed, rewritten, with_value

_SCHEME = "ISO639-2"


def normalise_languages(description: Description) -> Description:
    """Also turns the sample of the resource's text into a candidate, for the choosing stage to weigh."""
    description = rewritten(description, ("language",), _language)
    evidence = dict(description.evidence)
    if (sample := evidence.pop("text", None)) is None:
        return description
    statements, declared = description.statements, description.languages
    code = text_language(sample, declared)
    # A repository's record may be a title and no more, where a page with so little text is mostly menus.
    if not code and not declared and any(found.origin == "oai" for found in statements):
        code = short_text_language(description.title or "") or short_text_language(sample)
    if code:
        statements += (Statement("language", code, "text", scheme=_SCHEME, guess=code not in declared),)
    return replace(description, statements=statements, evidence=evidence)


def _language(statement: Statement) -> Iterator[Statement | str]:
    codes = language_codes(statement.value)
    if codes is None or (not codes and is_typed(statement)):
        yield statement._replace(scheme=None)
        yield f"{quoted(statement.value)} is no known language, and is kept as text"
    for code in codes or ():
        yield with_value(statement._replace(scheme=_SCHEME, lang=None), code)
