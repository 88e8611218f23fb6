"""The script of a text, by the codes of UNIMARC 100$a/34-35."""

import unicodedata
from collections import Counter
from functools import cache, lru_cache

from mappings.marc.tables import table

_LATIN = "ba"
_TELLING_LENGTH = 80


@lru_cache(maxsize=16)
def script_of(text: str) -> str:
    if text.isascii():
        return _LATIN
    scripts = Counter(map(_script_of_letter, filter(str.isalpha, text[:_TELLING_LENGTH])))
    return scripts.most_common(1)[0][0] if scripts else _LATIN


@cache
def scripts_of_language(code: str) -> list[str]:
    listed = table("characters")["languages"].items()
    return [script for script, codes in listed if code in codes.split()] or [_LATIN]


@lru_cache(maxsize=1024)
def _script_of_letter(letter: str) -> str:
    return str(table("characters")["scripts"].get(unicodedata.name(letter, "").partition(" ")[0], "zz"))
