"""Ordinary case for a title in capitals, where no name is spoilt by it."""

import re
from collections.abc import Iterable
from functools import cache

from mappings.normal.languages import language_tag
from mappings.normal.lexicon import dictionary
from mappings.normal.tables import table, word_set

_WORD = re.compile(r"[^\W\d_]+(?:['’ʼ][^\W\d_]+)*")
_ROMAN = re.compile("[IVXLХІ]{2,}|[VXХ]")
_STARTS_SENTENCE = re.compile(r"(?:^\W*|[.!?] \W*|[«“„]|(?<!\S)\")$")
_FEWEST_WORDS = 2
_FEWEST_LETTERS = 12
_LONGEST_TITLE = 500
_LONGEST_ACRONYM = 5


def is_in_capitals(text: str) -> bool:
    """A few words in lower case may follow: `ЗЕМСЬКІ БІБЛІОТЕКИ (1864–1917 рр.)`."""
    capitals = sum(map(str.isupper, text))
    if capitals < _FEWEST_LETTERS or sum(map(str.islower, text)) * 4 > capitals:
        return False
    return sum(word.isupper() and len(word) > _LONGEST_ACRONYM for word in _WORD.findall(text)) > 0 and (
        len(text.split()) >= _FEWEST_WORDS
    )


def ordinary_case(title: str, language: str, texts: Iterable[str]) -> str | None:
    """Each word as the resource's texts spell it, else as the dictionary does. None if one is in doubt."""
    if len(title) > _LONGEST_TITLE or language in word_set("casing", "capitalised_nouns"):
        return None
    shown = _spellings(texts)
    words = list(_WORD.finditer(title))
    spelt: list[str] = []
    for found in reversed(words):
        word, before = found[0], title[: found.start()]
        if not word.isupper() or _is_numeral_or_initial(word, title[found.end() :]):
            spelling: str | None = word
        elif _STARTS_SENTENCE.search(before[-8:] if before.strip() else ""):
            spelling = _at_start(word, shown, language)
        else:
            following = spelt[-1] if spelt else ""
            spelling = shown.get(word.lower()) or _from_dictionary(word, following, language)
        if spelling is None:
            return None
        spelt.append(spelling)
    return _WORD.sub(lambda _: spelt.pop(), title)


def _spellings(texts: Iterable[str]) -> dict[str, str]:
    """How words are spelt within sentences. A line with many capitals is a heading, and shows nothing."""
    seen: dict[str, set[str]] = {}
    for line in (line for text in texts for line in text.splitlines()):
        words = list(_WORD.finditer(line))
        if sum(found[0][0].isupper() for found in words) * 2 < len(words):
            for found in words:
                start = found.start()
                if found[0].islower() or not _STARTS_SENTENCE.search(line[max(start - 8, 0) : start]):
                    seen.setdefault(found[0].lower(), set()).add(found[0])
    return {key: forms.pop() for key, forms in seen.items() if len(forms) == 1}


def _is_numeral_or_initial(word: str, after: str) -> bool:
    if len(word) == 1 and after.startswith("."):
        return word.lower() not in word_set("casing", "abbreviations")
    return _ROMAN.fullmatch(word) is not None or word == "I" or after[:1].isdigit()


def _at_start(word: str, shown: dict[str, str], language: str) -> str | None:
    if spelling := shown.get(word.lower()):
        return spelling[0].upper() + spelling[1:]
    is_word = len(word) > _LONGEST_ACRONYM or word.lower() in dictionary(language)
    return word.capitalize() if is_word else _from_dictionary(word, "", language)


def _from_dictionary(word: str, following: str, language: str) -> str | None:
    words, lower = dictionary(language), re.sub("[’ʼ]", "'", word.lower())
    if lower in word_set("casing", "abbreviations") or lower in _function_words(language):
        return word.lower()
    lemma = words.get(lower.capitalize())
    if lemma and (lower not in words or lemma in _countries(language)):
        return word.capitalize()
    if lower in words and not lemma:
        return None if _may_open_name(lower, following) else word.lower()
    return word if word in words and not lemma else None


def _may_open_name(word: str, following: str) -> bool:
    """`Чорного моря`, `Київської Русі`: the dictionary has such an adjective in lower case."""
    is_head = following.lower().startswith(tuple(word_set("casing", "name_heads")))
    is_opener = re.fullmatch("|".join(table("casing")["name_openers"]), word) is not None
    return is_opener and (is_head or following[:1].isupper())


@cache
def _function_words(language: str) -> frozenset[str]:
    lists = table("common_words")
    words = (lists["latin"] | lists["cyrillic"]).get(language, "").split()
    return frozenset(word for word in words if len(word) <= _LONGEST_ACRONYM)


@cache
def _countries(language: str) -> frozenset[str]:
    from babel import Locale

    return frozenset(Locale.parse(language_tag(language)).territories.values())
