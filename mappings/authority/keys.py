"""What is left of a name when the differences that do not make another name are taken away."""

import re
import unicodedata
from functools import lru_cache

from mappings.addresses import is_web_url, url_key

# Apostrophes, soft hyphens and stress marks stand inside a word, and so must not part it.
_WITHIN_WORD = re.compile("['`´‘’ʹʻʼ′\u00ad\u200b-\u200d\u2060\ufeff]")
_STRESS = "\u0301"
_NUMBER_SIGN = re.compile(r"\b(?:no|nr|n)[\s.°]*(?=\d)")
_WORD = re.compile(r"\d+|[^\W\d_]+|[&+]")
_CYRILLIC = re.compile("[а-яіїєґ]")
# In lower case, since b, h, k, m and t look Cyrillic as capitals.
_LOOK_ALIKES = str.maketrans("abcehiïkmoptxyë", "авсеніїкмортхуё")
_LATIN = re.compile("[a-zïë]")
# Latin throughout, and with a letter that could not be taken for a Cyrillic one.
_LATIN_WORD = re.compile("(?=.*[dfgjlnqrsuvwz])[a-zïë]+")
_SPELT_OUT = {"ім": "імені", "им": "имени"}


@lru_cache(maxsize=16384)
def name_key(name: str) -> str:
    """Equal for spellings of one name.

    >>> name_key("Бібліотека ім. В.I.Вернадського") == name_key("«бібліотека імені В. І. Вернадського»")
    True
    """
    text = unicodedata.normalize("NFKC", _WITHIN_WORD.sub("", name).replace("№", " ")).casefold()
    text = _NUMBER_SIGN.sub(" ", text.replace(_STRESS, ""))
    words = _WORD.findall(text)
    if _CYRILLIC.search(text) and _LATIN.search(text):
        words = [word if _LATIN_WORD.fullmatch(word) else word.translate(_LOOK_ALIKES) for word in words]
    return " ".join([_SPELT_OUT.get(word, word) for word in words]).replace("ё", "е")


def site_url(address: str) -> str:
    """A body's site, which may be typed without its scheme; empty for what is no web address."""
    url = address if "://" in address else f"http://{address}"
    return url if is_web_url(url) else ""


def site_key(address: str) -> str:
    return url_key(site_url(address))


def sites_around(url: str) -> list[str]:
    """The keys of the sites that a page may lie in: its own address, each folder above it, its host."""
    key = url_key(url)
    steps = key.partition("?")[0].split("/")
    return [key, *("/".join(steps[:depth]) for depth in range(len(steps), 0, -1))]
