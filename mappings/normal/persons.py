"""One personal name, from the many ways of writing it to `Family, Given`."""

import re
import unicodedata
from functools import cache, lru_cache

from mappings.normal import lexicon
from mappings.normal.tables import table, word_set
from mappings.normal.text import is_cyrillic

_GLUED_INITIAL = re.compile(r"(?<=[^\W\d]\.)(?=[^\W\d])")
_INITIAL = re.compile(r"[^\W\d_](?:\.?-[^\W\d_])?\.?|(?:[TCPKZS]h|Ts|[YI][uae]|Дж|Вл|Ал)\.")
_NAME_WORD = re.compile(r"[^\W\d_]+(?:['’ʼ`´‐\u200c-][^\W\d_]+)*['’]?")
_PREFIXED = re.compile(r"(?:d['’]|l['’]|[ae]l-)(?=.)")
_LETTERS = re.compile(r"^MC|[^\W\d_]+(?:['’ʼ](?=[А-ЯІЇЄ])\w+)?")
_TITLE_BREAK = re.compile(r"[.-]+(?=\w\w)")
_VOWEL = re.compile("[AEIOUYАЕЄИІЇОУЮЯЫЭ]")
# к.і.н., д-р техн. наук, канд. пед. наук
_SLAVIC_DEGREE = re.compile(
    r"(?<![\w.])(?:[кд]\. ?(?:[а-яі-]{1,7}\. ?){1,2}н\b\.?|(?i:канд|докт|д-р)\w*\.? (?:[\w.-]+ ){1,2}наук\b)"
)
_APOSTROPHES = str.maketrans({"’": "'", "ʼ": "'", "`": "'", ".": None})
_EAST_ASIAN = re.compile("[一-鿿々가-힣]{2,4}|[一-鿿々가-힣]{1,4}[ \u3000][一-鿿々가-힣ぁ-ヿ]{1,5}")
_ACCENT = re.compile("(?<=[a-z])[\u0300-\u036f]+")
_MOST_WORDS = 5


@lru_cache(maxsize=4096)
def word_key(word: str) -> str:
    """The word as the lists spell it."""
    return word.lower().translate(_APOSTROPHES).strip('"«»“”„()[],:!')


def is_listed(word: str, name: str) -> bool:
    return word_key(word) in word_set("names", name)


@cache
def affixes(name: str) -> tuple[str, ...]:
    return tuple(word_set("names", name))


def without_titles(text: str) -> str:
    """The text without Dr., проф., PhD and the like."""
    words = _SLAVIC_DEGREE.sub(" ", text).split()
    while words and _is_title(words[0]):
        del words[0]
    while words and is_listed(words[-1], "degrees"):
        # Two letters may be initials, as in `Smith MD`, unless the name is complete without them.
        if len(word_key(words[-1])) == 2 and not (len(words) > 2 and is_given(words[0])):
            break
        del words[-1]
    return " ".join(words)


def name_words(text: str) -> list[str]:
    """The words, each initial one of its own: `О.М.Коваль` has three."""
    return _GLUED_INITIAL.sub(" ", text).split()


def is_initial(word: str) -> bool:
    return word[0].isupper() and _INITIAL.fullmatch(word) is not None


def is_given(word: str) -> bool:
    """Whether the word is an initial or a known given name."""
    return is_initial(word) or is_listed(word.partition("-")[0], "given_names")


def may_be_given(word: str) -> bool:
    """Also by the long list, in which many a name is an ordinary word or a family name as well."""
    key = word_key(word.partition("-")[0])
    return is_given(word) or not lexicon.given_names().isdisjoint((key, _unaccented(key)))


def may_be_family(word: str) -> bool:
    parts = word_key(word).split("-")
    if parts[-1].endswith(affixes("family_endings")):
        return True
    return not lexicon.family_names().isdisjoint((*parts, *map(_unaccented, parts)))


def _unaccented(word: str) -> str:
    return _ACCENT.sub("", unicodedata.normalize("NFD", word))


def is_east_asian(text: str) -> bool:
    """Whether the text has the form of a name in Chinese, Japanese or Korean script, family name first."""
    return _EAST_ASIAN.fullmatch(text) is not None


def is_patronymic(word: str) -> bool:
    return word.lower().endswith(affixes("patronymic_endings"))


def are_bare_initials(word: str) -> bool:
    """`JK` in `Smith JK`."""
    return (
        word.isalpha() and word.isupper() and (len(word) <= 2 or (len(word) == 3 and not _VOWEL.search(word)))
    )


def direct_name(text: str) -> str | None:
    """A name written with no comma; None when the text has not the form of one."""
    if is_east_asian(text):
        return ", ".join(text.split())
    words = name_words(text)
    if len(words) > 1 and is_listed(words[0], "prepositions"):
        return None
    suffix = [words.pop()] if len(words) > 2 and is_listed(words[-1], "suffixes") else []
    if not 2 <= sum(not _is_particle(word) for word in words) <= _MOST_WORDS:
        return None
    if not text.isupper() and are_bare_initials(words[-1]):
        words[-1:] = words[-1]
    elif not text.isupper():
        words[:-1] = _with_initials_apart(words[:-1])
    if any(is_listed(word, "function_words") and not word.endswith(".") for word in words[:-1]):
        return None
    name = _joined(*_family_and_given(words))
    return name and ", ".join([name, *suffix])


def inverted_name(family: str, given: str) -> str | None:
    """A name written as `Family, Given`."""
    words = name_words(given)
    if (
        not family.isupper()
        and given.isupper()
        and given.isalpha()
        and len(given) == 3
        and not is_given(given)
    ):
        words = list(given)
    elif not family.isupper() or len(words) == 1:
        words = _with_initials_apart(words)
    *parts, last = family.split()
    if parts and is_listed(last, "suffixes"):
        name = _joined(parts, words)
        return name and f"{name}, {last}"
    return _joined([*parts, last], words)


def nominative(name: str) -> str:
    """`Коваленка, О.` as a heading has it. One with an unlisted ending, or more than initials, stays."""
    family, _, given = name.partition(", ")
    if given and all(map(is_initial, given.split())):
        for genitive, ending in table("names")["genitives"].items():
            if family.endswith(genitive):
                return f"{family.removesuffix(genitive)}{ending}, {given}"
    return name


def _with_initials_apart(words: list[str]) -> list[str]:
    return [piece for word in words for piece in (word if are_bare_initials(word) else [word])]


def _family_and_given(words: list[str]) -> tuple[list[str], list[str]]:
    if is_initial(words[-1]):
        first = next(place for place, word in enumerate(words) if is_initial(word))
        # In `Шевченко Тарас Г.` the given name comes before the first initial.
        first -= first > 1 and is_given(words[first - 1])
        return words[:first], words[first:]
    if _has_family_first(words):
        return words[:1], words[1:]
    start = next((place for place in range(1, len(words) - 1) if _is_prefix(words[place])), len(words) - 1)
    if start > 1 and (is_listed(words[start], "family_suffixes") or _is_first_of_two(words, start - 1)):
        start -= 1
    # Catalogues file `Ludwig van Beethoven` under B, but `Daphne du Maurier` under D.
    while start < len(words) - 1 and words[start] in word_set("names", "postponed_particles"):
        start += 1
    return words[start:], words[:start]


def _is_prefix(word: str) -> bool:
    """Between two names, `Di` and `Le` begin the family name even with their capitals."""
    return _is_particle(word) or (is_listed(word, "prefixes") and not is_initial(word))


def _is_first_of_two(words: list[str], place: int) -> bool:
    """A Spanish name is filed under the first of its two family names: `Lucía Fernández Gómez`."""

    def is_spanish(word: str) -> bool:
        return word.lower().endswith("ez") or word.lower() in lexicon.spanish_family_names()

    word = words[place]
    if is_given(word) or is_cyrillic(word) or is_listed(words[place + 1], "portuguese_particles"):
        return False
    if may_be_given(word):
        return is_spanish(word) and is_spanish(words[-1])
    return is_spanish(word) or words[-1].lower().endswith("ez")


def _has_family_first(words: list[str]) -> bool:
    first, last = words[0], words[-1]
    if len(words) > 2 and is_listed(first, "leading_family_names"):
        return True
    if is_given(first) and not (len(words) == 3 and is_given(words[1]) and is_patronymic(last)):
        return False
    if len(words) == 3:
        return is_patronymic(last) and not is_patronymic(words[1]) and not is_initial(words[1])
    if first.isupper() and len(first) > 3 and not last.isupper():
        return True
    if is_cyrillic(first[0]) and (is_given(last) or (may_be_given(last) and not may_be_given(first))):
        return True
    endings = affixes("family_endings")
    has_ending = first.lower().endswith(endings) and not last.lower().endswith(endings)
    return len(words) == 2 and has_ending and not may_be_given(first)


def _joined(family: list[str], given: list[str]) -> str | None:
    if given and len(given[-1]) > 4:
        given[-1] = given[-1].removesuffix(".")
    if family and not is_initial(family[-1]) and len(family[-1]) > 4:
        family[-1] = family[-1].removesuffix(".")
    if not (family and given) or len(family + given) > _MOST_WORDS + 2:
        return None
    if all(map(is_initial, family)) or all(map(_is_particle, given)) or not all(map(_fits, family + given)):
        return None
    return f"{' '.join(map(_spelt, family))}, {' '.join(map(_spelt, given))}"


def _fits(word: str) -> bool:
    if is_initial(word) or _is_particle(word) or word == "St.":
        return True
    return bool(_NAME_WORD.fullmatch(word)) and not _PREFIXED.sub("", word, count=1)[0].islower()


def _spelt(word: str) -> str:
    if is_initial(word):
        return "-".join(f"{part.rstrip('.')}." for part in word.split("-"))
    return _LETTERS.sub(lambda found: found[0].capitalize(), word) if word.isupper() else word


def _is_particle(word: str) -> bool:
    # With a capital, `Al`, `Di` or `Le` is as often a name of its own.
    is_plain = word.islower() or word.lower() in ("van", "von", "de", "der", "del", "della")
    return word == "y" or (is_plain and word.lower() in word_set("names", "particles"))


def _is_title(word: str) -> bool:
    """`Dr.-Ing.` is one; `Phil` and `MS` are not."""
    if word.isupper() and len(word) <= 2:
        return False
    parts = _TITLE_BREAK.split(word)
    return all(
        is_listed(part, "titles") or ("." in word and is_listed(part, "short_titles")) for part in parts
    )
