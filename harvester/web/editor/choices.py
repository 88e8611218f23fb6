"""The lists that the form offers, with labels in the user's language."""

from functools import cache
from typing import NamedTuple

from harvester.web.language import labels
from harvester.web.wording import facet_label, language_name, role_name
from mappings.model import ELEMENTS, GATHERED, NAME_ELEMENTS
from mappings.normal.languages import language_code
from mappings.normal.qualifiers import known_qualifiers, known_roles, known_schemes
from mappings.normal.types import known_types

_OWN_LANGUAGES = ("uk", "en", "ru")
_OTHER_LANGUAGES = (
    "ar az be bg crh cs cu da de el es et fi fr gag he hr hu hy it ja ka kk ko la lt lv nl no pl pt ro rom "
    "sk sl sr sv tr uz yi zh"
)
_CODED = ("date", "type", "format", "identifier", "language")

Choices = dict[str, str]


class Lists(NamedTuple):
    """For one element, by the fields of a row. An empty list is not shown."""

    value: Choices
    kind: Choices
    role: Choices
    qualifier: Choices
    scheme: Choices
    lang: Choices


@cache
def lists_in(language: str) -> dict[str, Lists]:
    words = labels(language)
    others = sorted(_OTHER_LANGUAGES.split(), key=lambda tag: language_name(tag, language))
    tongues = {tag: language_name(tag, language) for tag in (*_OWN_LANGUAGES, *others)}
    values = {
        "type": {term: "\u2003" * term.count(".") + facet_label(term, "type", language) for term in _types()},
        "language": {language_code(tag) or tag: name for tag, name in tongues.items()},
        "format": words["media"],
    }
    return {
        element: Lists(
            values.get(element, {}),
            words["kind"] if element in NAME_ELEMENTS else {},
            {role: role_name(role, language) for role in known_roles(element) if element == "contributor"},
            {
                name: words["qualifier"].get(name, name)
                for name in known_qualifiers(element)
                if name != GATHERED
            },
            {name: words["scheme"].get(name, name) for name in known_schemes(element)},
            {} if element in _CODED else tongues,
        )
        for element in ELEMENTS
    }


def _types() -> list[str]:
    """Each dotted term under the one above it, and texts first."""
    return sorted(known_types(), key=lambda term: (not term.startswith("Text"), term.split(".")))
