"""Name lists and dictionaries from packages. Each is loaded when the short lists in `data/` cannot answer."""

import json
from collections.abc import Mapping
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from mappings.normal.tables import table


def given_names() -> frozenset[str]:
    """In lower case, of some thirty languages."""
    return _names("names", "*")


def family_names() -> frozenset[str]:
    return _names("surnames", "*")


def spanish_family_names() -> frozenset[str]:
    return _names("surnames", "es*")


def dictionary(language: str) -> Mapping[str, str]:
    """The word forms of a language (ISO 639-2/B), a name with its capital, and their lemmas.

    Loading one takes up to two seconds and 25 MB. Empty for a language that the table lacks.
    """
    if (tag := table("languages")["dictionaries"].get(language)) is None:
        return {}
    from simplemma.strategies.dictionaries import LOW_MEMORY_DICTIONARY_FACTORY

    return LOW_MEMORY_DICTIONARY_FACTORY.get_dictionary(tag)


def is_ordinary_word(word: str, language: str) -> bool:
    """Whether the dictionary has it in lower case only, and so knows no name that is spelt like it."""
    words = dictionary(language)
    return word.lower() in words and word.capitalize() not in words


@cache
def _names(key: str, locales: str) -> frozenset[str]:
    """Reads the package's files without importing it, which would take longer than the reading."""
    names: list[str] = []
    for locale in Path(str(distribution("mimesis").locate_file("mimesis/datasets"))).glob(locales):
        listed = _person_data(locale / "person.json").get(key, [])
        names += (name for one in listed.values() for name in one) if isinstance(listed, dict) else listed
    return frozenset(map(str.lower, names))


@cache
def _person_data(path: Path) -> dict[str, list[str] | dict[str, list[str]]]:
    data = json.loads(path.read_bytes()) if path.is_file() else {}
    return {key: data[key] for key in ("names", "surnames") if key in data}
