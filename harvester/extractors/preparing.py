"""A page's UTF-8 as the parser gets it: without what no one reads, its tags mended, and within limits."""

import re

from stringzilla import find

MAX_SIZE = 12_000_000
MAX_TAGS = 200_000

# The parser's time grows with the square of a tag's attributes, which only a large page has room for.
_LARGE_PAGE = 300_000
_CROWDED_TAG = re.compile(
    rb"""<[a-zA-Z][^\s<>]*(?:\s+[^\s<>=]+(?:=(?:"[^"]*"|'[^']*'|[^\s>"'][^\s>]*|))?){1000}"""
)
_SOUND_ATTRIBUTES = rb'(?:\s+[\w:-]+="[^"<>]*")+\s*/?>'
# The look-ahead only lets the search pass over other tags sooner.
_OPENING = re.compile(
    rb"<(?=[!sSmM])(?:!--|(script|style|svg|SCRIPT|STYLE)\b[^<>]*(?<!/)>"
    rb"|(meta|META|Meta)(?!" + _SOUND_ATTRIBUTES + rb")\s[^<>]{1,100000}>)"
)
_TYPOGRAPHIC_QUOTES = re.compile(
    r"""(\s[\w:-]+\s*=\s*)[”“„″«](.*?)[”“″»](?=\s+[\w:-]+\s*=|\s*/?>)""", re.DOTALL
)
_CONTENT = re.compile(
    r"""(\scontent\s*=\s*")(.*?)("(?=\s*(?:[a-z][\w:-]*\s*=|/?>)))""", re.DOTALL | re.IGNORECASE
)
_BARE_QUOTE = re.compile(r"""\scontent\s*=\s*"[^"]*"[^"=]*["]""", re.IGNORECASE)


def prepared(html: bytes) -> tuple[bytes, bool]:
    """The page, and whether its end had to be cut off."""
    is_too_large = len(html) > MAX_SIZE
    slim = _slimmed(html[:MAX_SIZE].decode(errors="ignore").encode() if is_too_large else html)
    kept = _within_limits(slim)
    return kept, is_too_large or len(kept) < len(slim)


def _slimmed(html: bytes) -> bytes:
    """Scripts, styles, drawings and comments are half of a page: skipping them is cheaper than parsing."""
    pieces: list[bytes] = []
    copied = place = 0
    unclosed: set[bytes] = set()
    while found := _OPENING.search(html, place):
        start, place = found.span()
        if found[2]:
            pieces += (html[copied:start], _mended(found[0].decode()).encode())
            copied = place
            continue
        closing = b"</%b>" % found[1] if found[1] else b"-->"
        # After anything but a tag, it may stand within an attribute's value.
        if closing in unclosed or html[max(start - 80, 0) : start].rstrip()[-1:] not in b">":
            continue
        if (end := find(html, closing, start + 2)) < 0:
            unclosed.add(closing)
        elif b"ld+json" in found[0]:
            place = end
        else:
            pieces.append(html[copied:start])
            copied = place = end + len(closing)
    return b"".join((*pieces, html[copied:]))


def _within_limits(html: bytes) -> bytes:
    if len(html) < _LARGE_PAGE:
        return html
    if html.count(b"<") > MAX_TAGS:
        html = b"<".join(html.split(b"<", MAX_TAGS)[:-1])
    crowded = _CROWDED_TAG.search(html)
    return html[: crowded.start()] if crowded else html


def _mended(tag: str) -> str:
    """A tag typed in a word processor, or with bare quotes in its value, as its author meant it."""
    if tag.count("=") < 8 and not tag.isascii() and not re.search("=\\s*[\"']", tag):
        return _TYPOGRAPHIC_QUOTES.sub(lambda pair: f'{pair[1]}"{_escaped(pair[2])}"', tag)
    if _BARE_QUOTE.search(tag):
        return _CONTENT.sub(lambda pair: pair[1] + _escaped(pair[2]) + pair[3], tag, count=1)
    return tag


def _escaped(value: str) -> str:
    return value.replace('"', "&quot;")
