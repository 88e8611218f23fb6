"""Languages as ISO 639-2/B codes, from tags, codes and names."""

import re
from functools import cache, lru_cache

from mappings.normal.tables import by_spelling, spelling_key, table, word_set

_TAG = re.compile(r"([a-z]{2,3})(?:[-_][a-z\d]{1,8})*(?:[.@][\w-]+)?", re.IGNORECASE | re.ASCII)
_SCRIPT_AND_REGION = re.compile(r"(?ai)[a-z]{2,3}(?:[-_]([a-z]{4}))?(?:[-_]([a-z]{2}|\d{3}))?")
_ADDRESS = re.compile(r"https?://\S*/(?=[a-zA-Z]{2,3}$)")
_REMARK = re.compile(r"\([^()]*\)|; ?q=[\d.]+|(?i:\bISO ?639(?:-\d)?:?)")
_SEPARATOR = re.compile(r"[,;/|+&]| (?:and|und|et|і|та|и) ")
_LONGEST_LIST = 300
_LONGEST_NAME = 40
_MOST_NAME_WORDS = 3


@lru_cache(maxsize=1024)
def language_codes(text: str) -> tuple[str, ...] | None:
    """The codes of a language or a list of them; none for `unknown`; None for text that is no language."""
    if spelling_key(text) in word_set("languages", "none"):
        return ()
    if len(text) > _LONGEST_LIST:
        return None
    codes: list[str | None] = []
    for part in _SEPARATOR.split(_REMARK.sub("", _ADDRESS.sub("", text))):
        words = [word for word in part.split() if word.lower() not in word_set("languages", "fillers")]
        if len(words) > 1 and all(len(word) == 2 or _is_regional_tag(word) for word in words):
            codes += map(language_code, words)
        elif words:
            codes.append(language_code(" ".join(words)))
    return tuple(dict.fromkeys(filter(None, codes))) if codes and all(codes) else None


@lru_cache(maxsize=1024)
def language_code(text: str) -> str | None:
    """The code of one language: `uk-UA`, `ua`, `Ukrainian` and `українська` are `ukr`."""
    tag = _TAG.fullmatch(text)
    if code := _aliases().get(spelling_key(tag[1] if tag else text)):
        return code
    if tag:
        return _code_of_subtag(tag[1].lower())
    if len(text) > _LONGEST_NAME or len(text.split()) > _MOST_NAME_WORDS:
        return None
    import langcodes

    try:
        return _code_of_subtag(langcodes.find(text).language or "")
    except LookupError:
        return None


@lru_cache(maxsize=1024)
def language_tag(text: str) -> str | None:
    """The language of a value as a well-formed BCP 47 tag: `pt_br` is `pt-BR`, `ua` and `ukr` are `uk`."""
    if not (code := language_code(text.strip())):
        return None
    import langcodes

    language = langcodes.Language.get(code).language
    rest = _SCRIPT_AND_REGION.fullmatch(text.strip())
    script, region = rest.groups("") if rest else ("", "")
    return "-".join(filter(None, (language, script.title(), region.upper())))


def _is_regional_tag(word: str) -> bool:
    return not word.isalpha() and _TAG.fullmatch(word) is not None


def _code_of_subtag(subtag: str) -> str | None:
    if subtag in word_set("languages", "three_letters_only"):
        return subtag
    import langcodes

    try:
        language = langcodes.Language.get(subtag).prefer_macrolanguage()
        return language.to_alpha3("B") if len(language.language or "") == 2 else None
    except (LookupError, ValueError):
        return None


@cache
def _aliases() -> dict[str, str]:
    return by_spelling(table("languages")["aliases"])
