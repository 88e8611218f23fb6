"""Telling the names of bodies and meetings by their words."""

import re

from mappings.model import Kind
from mappings.normal.persons import affixes, is_given, word_key
from mappings.normal.tables import word_set

_WORD_BREAK = re.compile(r"[\s,/()]+|\.(?=\w{3})")
_LONGEST_PART = 200


def corporate_kind(text: str) -> Kind | None:
    """`meeting` or `body` when a word of the name says so."""
    words = [word for word in _WORD_BREAK.split(text) if word]
    keys = [word_key(word) for word in words]
    # Each half of `Online-Redaktion` counts, and so does `прес-служба` as a whole.
    keys += [half for key in keys if "-" in key for half in key.split("-")]
    if len(words) > 1 and not word_set("names", "meeting_words").isdisjoint(keys):
        return "meeting"
    return "body" if any(map(_is_body_word, keys)) or _has_weak_sign(text, words, keys) else None


def is_affiliation(text: str) -> bool:
    """Whether a body is of the kind that authors work at."""
    keys = map(word_key, _WORD_BREAK.split(text))
    return is_postal_affiliation(text) or any(
        key.startswith(affixes("affiliation_beginnings")) for key in keys
    )


def is_postal_affiliation(text: str) -> bool:
    """Whether it is written as under an author's name: `Department of History, Alder University, Canada`."""
    first = word_key(text.lstrip("0123456789 ").partition(" ")[0])
    if first.startswith(affixes("subdivision_beginnings")):
        return "," in text and is_affiliation(text.partition(",")[2][:_LONGEST_PART].replace(",", " "))
    return text.count(",") > 1 and is_affiliation(text.replace(",", " "))


def _is_body_word(key: str) -> bool:
    return (
        key in word_set("names", "body_words")
        or key.startswith(affixes("body_beginnings"))
        or key.endswith(affixes("body_endings"))
    )


def _has_weak_sign(text: str, words: list[str], keys: list[str]) -> bool:
    if len(words) < 2:
        return False
    if words[-1] in word_set("names", "legal_forms") and not text.endswith(f", {words[-1]}"):
        return True
    has_article = keys[0] in word_set("names", "articles") and "," not in text
    is_doubtful = has_article or not word_set("names", "doubtful_body_words").isdisjoint(keys)
    return is_doubtful and not any(map(is_given, words))
