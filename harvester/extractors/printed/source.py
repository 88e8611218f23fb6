"""Lines of text cut straight from a page's bytes, which spares a walk of the tree."""

import html
import re
from collections.abc import Iterator

from stringzilla import rfind

from harvester.extractors.markup import one_line

_REACH = 700
_BLOCK = re.compile(
    rb"(?i)</?(?:p|div|li|td|tr|br|ul|h\d|footer|section|address|dd|dt|body|nav|figcaption)\b[^<>]*>"
)
_TAG = re.compile(r"<[^<>]*>|<[^>]*$|^[^<]*>")


def places_of(source: bytes, word: bytes, most: int) -> Iterator[int]:
    """Where the word stands, the last place first."""
    place = len(source)
    for _ in range(most):
        if (place := rfind(source, word, 0, place)) < 0:
            return
        yield place


def is_text(source: bytes, place: int) -> bool:
    """Whether the place is outside all tags."""
    start = max(place - _REACH * 3, 0)
    return source.rfind(b">", start, place) >= source.rfind(b"<", start, place)


def line_at(source: bytes, place: int) -> tuple[str, str]:
    """The text of the line before the place, and that from the place on."""
    before = _BLOCK.split(source[max(place - _REACH, 0) : place])[-1]
    after = _BLOCK.split(source[place : place + _REACH], maxsplit=1)[0]
    return _text(before), _text(after)


def _text(source: bytes) -> str:
    # Links that touch are set apart by a style sheet.
    text = re.sub(r"</(?:a|span)>\s*<a\b", " | <a", source.decode(errors="ignore"))
    return one_line(html.unescape(_TAG.sub(" ", text))).replace(" ,", ",").replace(" .", ".")
