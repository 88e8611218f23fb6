"""One person's name in two languages or two scripts."""

import re
from functools import lru_cache

from mappings.normal.persons import is_initial
from mappings.normal.tables import table

_ALIKE = str.maketrans({"g": "h", "w": "v", "x": "ks"})
# Vowels, and what only some systems of romanisation write: the `t` of `ts`, the `h` of `sh`.
_UNSTABLE = re.compile(r"[^b-z]|[eiouyj]|t(?=[sc])|(?<=[szc])h")
_REPEATED = re.compile(r"(.)\1+")
_SLUG_CONSONANTS = 7
_UKRAINIAN = re.compile("[іїєґ]", re.IGNORECASE)
_RUSSIAN = re.compile("[ыэёъ]|^И| И|(?:ий|ей|ия|ья|ая|евна|овна|евич)\\b")


def sound_alike(one: str, other: str) -> bool:
    """Whether two names may be `Лук'яненко, Ігор` and a romanisation of it, by whatever system."""
    (*fixed, given), (*other_fixed, other_given) = _sounds(one), _sounds(other)
    return fixed == other_fixed and (given == other_given or None in (given, other_given))


def have_one_family(one: str, other: str) -> bool:
    return _sounds(one)[0] == _sounds(other)[0]


def is_romanised_in(text: str, slug: str) -> bool:
    """Whether an address spells a long Cyrillic text, or its beginning, by whatever system."""
    sounds, spelt = (_sounds(one.replace(",", ""))[0].replace("c", "s") for one in (text, slug))
    return len(sounds) >= _SLUG_CONSONANTS and sounds[:_SLUG_CONSONANTS] in spelt


def is_russian_form(name: str, ukrainian: str) -> bool:
    """Whether `Коваль, Елена Николаевна` translates `Коваль, Олена Миколаївна`."""
    if _UKRAINIAN.search(name) or name == ukrainian or not have_one_family(name, ukrainian):
        return False
    (family, _, given), (other_family, _, other_given) = name.partition(", "), ukrainian.partition(", ")
    first, other_first = given.partition(" ")[0], other_given.partition(" ")[0]
    if table("names")["russian_forms"].get(other_first) == first:
        return True
    is_respelt = _UKRAINIAN.search(ukrainian) and _RUSSIAN.search(name)
    is_initialled = not first or is_initial(first)
    return bool(is_respelt) and sound_alike(name, ukrainian) and (family != other_family or not is_initialled)


@lru_cache(maxsize=256)
def _sounds(name: str) -> tuple[str, str, str | None]:
    """The consonants of the family name, the initial, and the consonants of a given name that is in full."""
    from anyascii import anyascii

    family, _, given = name.partition(", ")
    first = given.partition(" ")[0]
    family, given = (anyascii(part).lower().replace("kh", "h").translate(_ALIKE) for part in (family, first))
    # Systems differ on whether `Юлія` and `Євген` begin with E, I, J or Y.
    initial = "i" if given.startswith(("e", "j", "y")) else given[:1]
    return _consonants(family), initial, None if not first or is_initial(first) else _consonants(given)


def _consonants(word: str) -> str:
    return _REPEATED.sub(r"\1", _UNSTABLE.sub("", word))
