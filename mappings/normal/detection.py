"""The language of a text.

Loading py3langid's model costs a process more than 100 MB and the time of a hundred pages. So the common
languages are told by their commonest words, and the model is asked only when nothing else can answer.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from functools import cache
from typing import Any

from mappings.normal.languages import language_code
from mappings.normal.lexicon import dictionary
from mappings.normal.tables import table, word_set

_WORD = re.compile(r"[^\W\d_]+")
_CYRILLIC = re.compile("[а-яіїє]")
# Belarusian, Serbian, Macedonian and Kazakh.
_OTHER_CYRILLIC = re.compile("[ўјљњђћџѓќәғқңөұү]")
_GLANCE_LENGTH = 250
_SAMPLE_LENGTH = 800
_FEWEST_LETTERS = 40
_FEWEST_DIFFERENT_WORDS = 3
_LEAST_SHARE = 0.12
_LEAST_LEAD = 2
_LEAST_PROBABILITY = 0.9
_LEAST_KNOWN = 0.75
_FEWEST_KNOWN = 2
_FEWEST_SIGNS = 5
_LEAST_VOTE = 0.9
_USUAL = {"latin": ["eng"], "cyrillic": ["ukr", "rus"]}


def text_language(text: str, declared: Collection[str] = ()) -> str | None:
    """The ISO 639-2/B code, when it is sure. `declared` holds the codes that the resource claims."""
    # Most declarations are true, and a glance bears them out.
    if declared and len(text) > _GLANCE_LENGTH:
        words = _WORD.findall(text[:_GLANCE_LENGTH].lower())
        likely = _by_common_words(words, _script("".join(words)))
        if len(likely) == 1 and likely[0] in declared:
            return likely[0]
    words = _WORD.findall(text[:_SAMPLE_LENGTH].lower())
    letters = "".join(words)
    if len(letters) < _FEWEST_LETTERS:
        return None
    script = _script(letters)
    scripts_declared = {_script_of(code) for code in declared}
    likely = _by_common_words(words, script)
    found = likely[0] if len(likely) == 1 else None
    if None in scripts_declared:
        # A language with no word list is easily taken for its neighbour: Catalan for Spanish.
        return found if found == "eng" or found in declared else None
    if likely or script in scripts_declared:
        return found
    return _by_model(text[:_SAMPLE_LENGTH])


def phrase_language(text: str) -> str | None:
    """The language of a title or a label, as far as its commonest words and its letters show at a glance."""
    words = _WORD.findall(text[:_GLANCE_LENGTH].lower())
    votes = _votes(words, _script("".join(words)))
    ahead = [code for code, vote in votes.items() if vote * _LEAST_LEAD > max(votes.values())]
    # One short word of plain letters may be an acronym, or a name, in a text of another language.
    least = _LEAST_VOTE + (ahead != ["eng"] and text.isascii())
    return ahead[0] if len(ahead) == 1 and votes[ahead[0]] > least else None


def short_text_language(text: str) -> str | None:
    """For a text too short for `text_language`: the one likely language whose dictionary has its words."""
    words = _WORD.findall(text[:_GLANCE_LENGTH])
    lower = [word.lower() for word in words]
    if (script := _script("".join(lower))) is None:
        return _by_model(text) if len("".join(words)) >= _FEWEST_SIGNS else None
    votes = _votes(lower, script)
    likely = dict.fromkeys((*sorted(votes, key=votes.__getitem__, reverse=True)[:2], *_USUAL[script]))
    long_words = [word for word in words if len(word) > 2]
    known = {code: sum(_is_in_dictionary(word, code) for word in long_words) for code in likely}
    least = max(_FEWEST_KNOWN, _LEAST_KNOWN * len(long_words), *known.values())
    best = [code for code, count in known.items() if count >= least]
    return best[0] if len(best) == 1 else phrase_language(text)


def is_in_script_of(text: str, code: str) -> bool:
    """False only where it is plain: Latin letters for Ukrainian, or any others for English."""
    letters = "".join(_WORD.findall(text[:_GLANCE_LENGTH].lower()))
    if script := _script_of(code):
        return not letters or (
            (_CYRILLIC.search(letters) is not None) == (script == "cyrillic")
            and (script == "cyrillic" or _script(letters) == script)
        )
    return code not in word_set("languages", "other_scripts") or _script(letters) != "latin"


def is_common_word(word: str) -> bool:
    """Whether it is an article, a pronoun or the like in one of the listed languages."""
    return any(word in _speakers(script) for script in _USUAL)


def _is_in_dictionary(word: str, code: str) -> bool:
    return word.lower() in dictionary(code) or word.capitalize() in dictionary(code)


def _votes(words: list[str], script: str | None) -> dict[str, float]:
    """A word that several languages have is a share of a vote for each."""
    votes: defaultdict[str, float] = defaultdict(float)
    for word in words:
        codes = _speakers_of(word, script) if script else ()
        for code in codes:
            votes[code] += 1 / len(codes)
    return votes


def _speakers_of(word: str, script: str) -> Collection[str]:
    letters = _telling_letters()
    return _speakers(script).get(word) or (
        () if word.isascii() else {letters[c] for c in word if c in letters}
    )


def _script(letters: str) -> str | None:
    """None for a text that no word list can fit."""
    if len(letters.encode("ascii", "ignore")) > len(letters) / 2:
        return "latin"
    is_cyrillic = len(_CYRILLIC.findall(letters)) > len(letters) / 2
    return "cyrillic" if is_cyrillic and len(_OTHER_CYRILLIC.findall(letters)) < 2 else None


def _script_of(code: str) -> str | None:
    return next((script for script in ("latin", "cyrillic") if code in table("common_words")[script]), None)


def _by_common_words(words: list[str], script: str | None) -> list[str]:
    """One language when it is clear, several for a mixed text, and none when too few words are known."""
    if not script:
        return []
    votes: defaultdict[str, float] = defaultdict(float)
    counts: defaultdict[str, list[int]] = defaultdict(list)
    for word, count in Counter(words).items():
        codes = _speakers_of(word, script)
        for code in codes:
            votes[code] += count / len(codes)
            counts[code].append(count)
    best = max(votes, key=votes.__getitem__, default="")
    if len(counts[best]) < _FEWEST_DIFFERENT_WORDS or sum(counts[best]) < _LEAST_SHARE * len(words):
        return []
    return [code for code, vote in votes.items() if vote * _LEAST_LEAD > votes[best]]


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
