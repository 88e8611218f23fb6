"""A page's text as the parser gets it: without what no one reads, its tags mended, and within limits."""

import re

MAX_CHARACTERS = 8_000_000
MAX_TAGS = 200_000

# The parser's time grows with the square of a tag's attributes, which only a large page has room for.
_LARGE_PAGE = 300_000
_CROWDED_TAG = re.compile(
    r"""<[a-zA-Z][^\s<>]*+(?:\s++[^\s<>=]++(?:=(?:"[^"]*+"|'[^']*+'|[^\s>]*+))?+){1000}"""
)
_OPENING = re.compile(
    r"<(?:!--|(script|style|svg|SCRIPT|STYLE)\b[^<>]*+(?<!/)>|((?:meta|META|Meta)\s[^<>]{1,50000}+>))"
)
_TYPOGRAPHIC_QUOTES = re.compile(
    r"""(\s[\w:-]+\s*=\s*)[”“„″«](.*?)[”“″»](?=\s+[\w:-]+\s*=|\s*/?>)""", re.DOTALL
)
_CONTENT = re.compile(
    r"""(\scontent\s*=\s*")(.*?)("(?=\s*(?:[a-z][\w:-]*\s*=|/?>)))""", re.DOTALL | re.IGNORECASE
)
_BARE_QUOTE = re.compile(r"""\scontent\s*=\s*"[^"]*+"[^"=]*+["]""", re.IGNORECASE)


def prepared(text: str) -> tuple[str, bool]:
    """The text, and whether its end had to be cut off."""
    slim = _slimmed(text[:MAX_CHARACTERS])
    kept = _within_limits(slim)
    return kept, len(text) > MAX_CHARACTERS or len(kept) < len(slim)


def _slimmed(text: str) -> str:
    """Scripts, styles, drawings and comments are half of a page: skipping them is cheaper than parsing."""
    pieces: list[str] = []
    copied = place = 0
    unclosed: set[str] = set()
    while found := _OPENING.search(text, place):
        start, place = found.span()
        if found[2]:
            pieces += (text[copied:start], _mended(found[0]))
            copied = place
            continue
        closing = f"</{found[1]}>" if found[1] else "-->"
        # After anything but a tag, it may stand within an attribute's value.
        if closing in unclosed or text[max(start - 80, 0) : start].rstrip()[-1:] not in ("", ">"):
            continue
        if (end := text.find(closing, start + 2)) < 0:
            unclosed.add(closing)
        elif "ld+json" in found[0]:
            place = end
        else:
            pieces.append(text[copied:start])
            copied = place = end + len(closing)
    return "".join((*pieces, text[copied:]))


def _within_limits(text: str) -> str:
    if len(text) < _LARGE_PAGE:
        return text
    if text.count("<") > MAX_TAGS:
        text = "<".join(text.split("<", MAX_TAGS)[:-1])
    crowded = _CROWDED_TAG.search(text)
    return text[: crowded.start()] if crowded else text


def _mended(tag: str) -> str:
    """A tag typed in a word processor, or with bare quotes in its value, as its author meant it."""
    if tag.count("=") < 8 and not tag.isascii() and not re.search("=\\s*[\"']", tag):
        return _TYPOGRAPHIC_QUOTES.sub(lambda pair: f'{pair[1]}"{_escaped(pair[2])}"', tag)
    if _BARE_QUOTE.search(tag):
        return _CONTENT.sub(lambda pair: pair[1] + _escaped(pair[2]) + pair[3], tag, count=1)
    return tag


def _escaped(value: str) -> str:
    return value.replace('"', "&quot;")
