"""The other forms of a Ukrainian, Russian or English word, by the paradigms in `inflection.toml`.

A query does not say which paradigm its word follows, so every one that fits is used. Most of the forms that
come out are no words, and find nothing.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from mappings.tables import packaged_table

_SHORTEST = 3


@lru_cache(maxsize=1024)
def forms_of(word: str) -> frozenset[str]:
    """The folded word and its inflected forms."""
    forms: set[str] = set()
    for language in _languages():
        if set(word) <= set(language["alphabet"]) and _inflects(word):
            forms.update(_regular_forms(word, language["paradigms"]))
            forms.update(form for row in language["irregular"] if word in row.split() for form in row.split())
    return frozenset({word, *filter(_inflects, forms)})


def is_stop_word(word: str) -> bool:
    return word in stop_words()


def stop_words() -> frozenset[str]:
    return _listed("stop_words")


def _inflects(word: str) -> bool:
    return len(word) >= _SHORTEST and not is_stop_word(word) and word not in _listed("invariable")


def _regular_forms(word: str, paradigms: list[list[str]]) -> Iterator[str]:
    for letters, row in paradigms:
        for letter in set(letters).intersection(word) if letters else "*":
            endings = row.replace("*", letter).split()
            for root in {word.removesuffix(ending) for ending in endings} - {word, ""}:
                yield from (root + ending for ending in endings)


@cache
def _listed(key: str) -> frozenset[str]:
    return frozenset(word for language in _languages() for word in language.get(key, "").split())


@cache
def _languages() -> list[dict[str, Any]]:
    return list(packaged_table(__package__, "inflection").values())
