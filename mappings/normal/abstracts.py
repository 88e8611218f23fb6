"""An abstract without what is printed round it, and without a sentence that was cut short."""

import re
from functools import lru_cache
from typing import NamedTuple

from mappings.normal.classes import NOTATION
from mappings.normal.patterns import pattern

_START = 200
_END = 600
_SHORTEST_KEPT = 60
_CLASS_NUMBER = re.compile(rf"(?:УДК|UDC|UDK)[ :.]*(?:{NOTATION})(?:[;,] ?{NOTATION})*(?= ?[^\W\d_]|$)")
# A label needs no mark after it, unless a title's capitals may follow: `Abstract Art in Kyiv`.
_LABEL = (
    r"(?:<abstracts.controls> )*<abstracts.labels>(?: ?[.:] ?| ?[–—] ?| - | (?=<abstracts.sections>\b)"
    r"|(?-i:(?=[A-ZА-ЯІЇЄ][a-zа-яіїє ])| (?=(?:The|An?|We|This|In|[УВ]) )))(?=[^\W_]|[\"“«])"
)
_LABEL_OF_LONG = r"(?:<abstracts.controls> )*<abstracts.labels> (?-i:(?=[A-ZА-ЯІЇЄ]))"
_KEYWORDS = r"(?<=[.!?)»”]) ?<abstracts.keywords> ?[:.–—-] ?(.+)$"
_TAIL = r"(?<=[.!?])(?: ?(?:©|copyright ©|\(c\) \d{4}|doi: ?\[?(?:http|10\.)).*| <abstracts.controls>\W*)$"
# After the dots a blog may put a link, and within that the post's title.
_CUT = (
    r" ?</?[a-z]{1,6}$|(?<=[\w,])(?-i:(?=[A-ZА-Я]))<abstracts.controls>$"
    r"|(?:\. ?\. ?\.|…)[\])]?(?: ?\|.*| [\w ]{1,25} ?[»→›]?"
    r"| <abstracts.controls>.*| .* <abstracts.controls>\W*)?$"
)
# `Author(s): Doe, Ann | Abstract: …`, and the address of a film that a post opens with.
_BEFORE = r"(?:[\w() ]{3,20}: [^|]{2,300} \| )+(?=<abstracts.labels>: )|https?://\S+ (?=\w)"
_LINK_TARGETS = re.compile(r"(?: \[\d+\]: \S+)+$")
_SENTENCE_END = re.compile(
    r"(?:(?<=[^\W_]{2}[^\W_A-ZА-ЯІЇЄ])|(?<=[A-Z]{2})|(?<=[)»”\"]))[.!?][»”\"]?"
    r"(?= [^\Wa-zа-яіїє\d]| [«“\"])"
)


class Abstract(NamedTuple):
    text: str
    class_number: str = ""
    """As printed before the text, with its label."""
    keywords: str = ""


# A page gives one text in several tags.
@lru_cache(maxsize=16)
def read_abstract(text: str) -> Abstract:
    """
    >>> read_abstract("УДК 025.3 Анотація. Описано мапи. Ключові слова: мапи, плани")
    Abstract(text='Описано мапи.', class_number='УДК 025.3', keywords='мапи, плани')
    """
    text = text.replace("\\n ", " ")
    if before := pattern(_BEFORE).match(text):
        text = text[before.end() :]
    if "]: " in text:
        text = _LINK_TARGETS.sub("", text)
    number = _CLASS_NUMBER.match(text, 0, _START)
    if number and number.end() < len(text):
        text = text[number.end() :].lstrip()
    else:
        number = None
    while label := pattern(_LABEL).match(text, 0, _START):
        text = text[label.end() :]
    if len(text) > _END and (label := pattern(_LABEL_OF_LONG).match(text, 0, _START)):
        text = text[label.end() :]
    keywords = pattern(_KEYWORDS).search(text, max(len(text) - _END, 0))
    text = text[: keywords.start()] if keywords else text
    tail = pattern(_TAIL).search(text, max(len(text) - _END, _SHORTEST_KEPT))
    return Abstract(
        text[: tail.start()] if tail else text, number[0] if number else "", keywords[1] if keywords else ""
    )


@lru_cache(maxsize=16)
def without_ellipsis(text: str) -> str:
    """The text up to the dots with which it was cut short, if it was."""
    cut = pattern(_CUT).search(text, max(len(text) - _START, 0))
    return text[: cut.start()].rstrip(" [(") if cut else text


@lru_cache(maxsize=16)
def whole_sentences(text: str) -> str:
    """Of a text that was cut short, those before the cut. Empty if they say too little."""
    ends = [end.end() for end in _SENTENCE_END.finditer(f"{text} A")]
    return text[: ends[-1]] if ends and ends[-1] >= _SHORTEST_KEPT else ""
