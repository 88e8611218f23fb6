"""A key that a Cyrillic word shares with its spellings in Latin letters, whichever scheme made them."""

import re
from collections.abc import Callable
from functools import cache, lru_cache, partial

from mappings.tables import packaged_table

_DOUBLED = re.compile(r"(.)(?=\1)")
# Schemes write я as ia, ya, ja or â; and ё, which the index takes for е, as io.
_IOTATED = re.compile(r"i(?=[aeu])")
_FIRST_LETTER = re.compile(r"shch|[sckz]h|ts|[iyj][aeu]|.")
_INITIALS_ALIKE = str.maketrans("yjgw", "iihv")


@lru_cache(maxsize=4096)
def sound_of(word: str) -> str:
    """Of a folded word: `київ`, `kyiv` and `kyyiv` all give `kiv`."""
    return sounds_of([word])[0]


def sounds_of(words: list[str]) -> list[str]:
    """In one pass, which costs far less than a pass for each."""
    plain = _DOUBLED.sub("", _levelled()("\n".join(words).translate(_letters())))
    return _IOTATED.sub("", plain.replace("io", "e")).split("\n")


def initials_of(word: str) -> set[str]:
    """What a given name may be shortened to, in Latin letters. Sheila is S., and Shota may be Ш."""
    first = word[0].translate(_letters()) if is_cyrillic(word) else _FIRST_LETTER.findall(word)[0]
    return {initial_of(first), initial_of(word[0])}


def initial_of(letters: str) -> str:
    """One spelling for the initials Я, Ya and Ia; and one for Є and Е, which many mix."""
    return letters.translate(_letters()).translate(_INITIALS_ALIKE).replace("ie", "e")


def is_initial(word: str) -> bool:
    return word.isalpha() and _FIRST_LETTER.fullmatch(word) is not None


def is_cyrillic(word: str) -> bool:
    return "\u0400" <= word[:1] <= "\u04ff"


@cache
def _letters() -> dict[int, str]:
    return str.maketrans(packaged_table(__package__, "habits")["letters"])


@cache
def _levelled() -> Callable[[str], str]:
    rows = packaged_table(__package__, "habits")["alike"]
    sounds = {spelling: sound for sound, spellings in rows.items() for spelling in spellings.split()}
    pattern = re.compile("|".join(sorted(sounds, key=len, reverse=True)))
    return partial(pattern.sub, lambda found: sounds[found[0]])
