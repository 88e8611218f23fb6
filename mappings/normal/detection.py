"""The language of a text.

Loading py3langid's model costs a process more than 100 MB and the time of a hundred pages. So the common
languages are told by their commonest words, and the model is asked only when nothing else can answer.
"""

import re
from collections import Counter
from collections.abc import Collection
from functools import cache
from typing import Any

from mappings.normal.languages import language_code
from mappings.normal.tables import table

_WORD = re.compile(r"[^\W\d_]+")
_CYRILLIC = re.compile("[а-яіїє]")
_SAMPLE_LENGTH = 1000
_FEWEST_LETTERS = 40
_FEWEST_DIFFERENT_WORDS = 3
_LEAST_SHARE = 0.15
_LEAST_LEAD = 1.5
_LEAST_PROBABILITY = 0.9


def text_language(text: str, declared: Collection[str] = ()) -> str | None:
    """The ISO 639-2/B code, when it is sure. `declared` holds the codes that the resource claims."""
    words = _WORD.findall(text[:_SAMPLE_LENGTH].lower())
    letters = "".join(words)
    if len(letters) < _FEWEST_LETTERS:
        return None
    script = _script(letters)
    scripts_declared = {_script_of(code) for code in declared}
    found = _by_common_words(words, script) if script else None
    if found and (found in declared or None not in scripts_declared):
        return found
    # A language without a word list is easily taken for its neighbour: Catalan for Spanish, Slovak for Czech.
    if None in scripts_declared:
        return found if found == "eng" else None
    return None if script in scripts_declared else _by_model(text[:_SAMPLE_LENGTH])


def _script(letters: str) -> str | None:
    if len(letters.encode("ascii", "ignore")) > len(letters) / 2:
        return "latin"
    return "cyrillic" if len(_CYRILLIC.findall(letters)) > len(letters) / 2 else None


def _script_of(code: str) -> str | None:
    return next((script for script in ("latin", "cyrillic") if code in table("common_words")[script]), None)


def _by_common_words(words: list[str], script: str) -> str | None:
    speakers, letters = _speakers(script), _telling_letters()
    hits: Counter[str] = Counter()
    different: Counter[str] = Counter()
    for word, count in Counter(words).items():
        codes = speakers.get(word) or (() if word.isascii() else {letters[c] for c in letters.keys() & word})
        for code in codes:
            hits[code] += count
            different[code] += 1
    (best, most), (_, second), *_ = (*hits.most_common(2), ("", 0), ("", 0))
    is_sure = most >= max(_LEAST_SHARE * len(words), _LEAST_LEAD * second)
    return best if is_sure and different[best] >= _FEWEST_DIFFERENT_WORDS else None


def _by_model(text: str) -> str | None:
    tag, probability = _model().classify(text)
    return language_code(tag) if probability >= _LEAST_PROBABILITY and tag != "zxx" else None


@cache
def _speakers(script: str) -> dict[str, list[str]]:
    speakers: dict[str, list[str]] = {}
    for code, words in table("common_words")[script].items():
        for word in words.split():
            speakers.setdefault(word, []).append(code)
    return speakers


@cache
def _telling_letters() -> dict[str, str]:
    return {letter: code for code, letters in table("common_words")["letters"].items() for letter in letters}


@cache
def _model() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
