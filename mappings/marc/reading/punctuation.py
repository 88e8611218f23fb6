"""The text of a subfield without the marks that ISBD puts between the parts of a description."""

import re

from mappings.marc.tables import table
from mappings.normal.text import clean_text

# Around an article that filing passes over: UNIMARC's control characters, and what systems type for them.
_NON_FILING = re.compile("[\x88\x89\x98\x9c]")
_BRACKETED_ARTICLE = re.compile(r"^<<(.{1,12}?)>>")
_LAST_WORD = re.compile(r"([^\W\d_]+)\.$")
# `U.S.A.`, `Коваль, О.` and `1917 р.`, but not `World War I.`
_INITIAL = re.compile(r"(?:[.,-] ?[^\W\d_]| [а-яі]|, \w+ [^\W\d_])\.$")


def plain(text: str) -> str:
    return clean_text(_BRACKETED_ARTICLE.sub(r"\1", _NON_FILING.sub("", text)))


def bare(text: str, *, has_stop: bool) -> str:
    """`has_stop` says that the format closes a field with a full stop. That of an abbreviation stays."""
    text = plain(text)
    text = text[:-1].rstrip() if text.endswith((" :", " /", " =", ";", ",", ":")) else text
    if not (has_stop and text.endswith(".")) or text.endswith("..."):
        return text
    word = found[1].lower() if (found := _LAST_WORD.search(text[-20:])) else ""
    is_shortened = _INITIAL.search(text[-40:]) or word in table("reading")["words"]["abbreviations"]
    return text if is_shortened else text[:-1]
