"""One parse of an HTML page, which every extractor shares."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple
from urllib.parse import urljoin

from lxml import etree
from lxml.html import HtmlElement

from mappings.addresses import clean_url, is_web_url

MAX_CHARACTERS = 8_000_000
MAX_TAGS = 200_000
MAX_META_TAGS = 20_000
"""Enough for a paper with thousands of authors."""

# The parser's time grows with the square of a tag's attributes, which only a large page has room for.
_LARGE_PAGE = 300_000
_CROWDED_TAG = re.compile(
    r"""<[a-zA-Z][^\s<>]*+(?:\s++[^\s<>=]++(?:=(?:"[^"]*+"|'[^']*+'|[^\s>]*+))?+){1000}"""
)
_META = re.compile(r"<[mM][eE][tT][aA]\s[^<>]{1,50000}+>")
_TYPOGRAPHIC_QUOTES = re.compile(r"""(\s[\w:-]+\s*=\s*)[”“„″«](.*?)[”“″»](?=\s+[\w:-]+\s*=|\s*/?>)""", re.S)
_CONTENT = re.compile(r"""(\scontent\s*=\s*")(.*?)("(?=\s*(?:[a-z][\w:-]*\s*=|/?>)))""", re.S | re.I)
_BARE_QUOTE = re.compile(r"""\scontent\s*=\s*"[^"]*+"(?!\s*(?:[a-z][\w:-]*\s*=|[a-z-]*\s*/?>))""", re.I)
UNSEEN = frozenset({"script", "style", "template", "svg", "noscript", "select", "textarea", "iframe"})
BLOCKS = frozenset(
    "address article aside blockquote body br caption center dd details div dl dt fieldset figcaption figure "
    "footer form h1 h2 h3 h4 h5 h6 header hr li main nav ol p pre section summary table td th tr ul".split()
)


class Tag(NamedTuple):
    """A `<meta>` tag that has a name and a value."""

    name: str
    key: str
    """The name in lower case."""
    content: str
    scheme: str | None
    lang: str | None


@dataclass(frozen=True, slots=True)
class Markup:
    root: HtmlElement
    text: str
    base: str
    """What relative links count from."""
    title: str
    tags: list[Tag]
    contents: dict[str, list[Tag]]
    """The same tags, by their keys."""
    related: dict[str, list[HtmlElement]]
    """The `<link>` tags that have an address, by each word of their `rel` in lower case."""
    is_cut: bool

    def content(self, *keys: str) -> str:
        """The value of the first of these tags that the page has."""
        return next((self.contents[key][0].content for key in keys if key in self.contents), "")

    def absolute(self, href: str) -> str | None:
        """The web address that a link leads to, if it leads to one."""
        return web_address(self.base, href)

    def linked(self, rel: str) -> list[str]:
        found = (self.absolute(link.get("href", "")) for link in self.related.get(rel, ()))
        return [url for url in found if url]


def parse(text: str, url: str) -> Markup | None:
    """None for a page with no element and no text."""
    kept = _within_limits(text)
    parser = etree.HTMLParser(
        encoding="utf-8", huge_tree=True, remove_comments=True, remove_pis=True, collect_ids=False
    )
    # One class for all elements spares lxml.html's look-up in Python at every step of a walk.
    parser.set_element_class_lookup(etree.ElementDefaultClassLookup(element=HtmlElement))
    root = etree.fromstring(_META.sub(_mended, kept).encode("utf-8", "replace"), parser)
    if not isinstance(root, HtmlElement):
        return None
    root.extend(list(root.itersiblings()))  # what stands after </html>
    tags = list(islice(_tags(root), MAX_META_TAGS))
    contents: dict[str, list[Tag]] = {}
    for tag in tags:
        contents.setdefault(tag.key, []).append(tag)
    related: dict[str, list[HtmlElement]] = {}
    for link in islice(root.iter("link"), MAX_META_TAGS):
        for rel in link.get("rel", "").lower().split() if link.get("href") else ():
            related.setdefault(rel, []).append(link)
    is_cut = len(kept) < len(text) or any("depth" in fault.message for fault in parser.error_log)
    return Markup(root, kept, _base(root, url), _title(root), tags, contents, related, is_cut)


def web_address(base: str, href: str) -> str | None:
    try:
        url = urljoin(base, href.strip().replace("\\", "/"))
    except ValueError:
        return None
    return clean_url(url) if is_web_url(url) else None


def text_of(element: HtmlElement, limit: int = 1000) -> str:
    """What a reader sees of an element, on one line. Reading stops soon after `limit` characters."""
    if not len(element):
        return one_line((element.text or "")[: limit * 20])
    pieces: list[str] = []
    size = 0
    walk = etree.iterwalk(element, events=("start", "end"))
    for event, node in islice(walk, limit):
        if node.tag in BLOCKS:
            pieces.append(" ")
        if event == "end":
            piece = node.tail if node is not element else None
        elif node.tag in UNSEEN:
            walk.skip_subtree()
            continue
        else:
            piece = node.text
        if piece:
            pieces.append(piece[: limit * 20])
            if (size := size + len(piece.strip())) > limit:
                break
    return one_line("".join(pieces))


def one_line(text: str) -> str:
    return " ".join(text.split())


def _within_limits(text: str) -> str:
    if len(text) < _LARGE_PAGE:
        return text
    text = text[:MAX_CHARACTERS]
    if text.count("<") > MAX_TAGS:
        text = "<".join(text.split("<", MAX_TAGS)[:-1])
    crowded = _CROWDED_TAG.search(text)
    return text[: crowded.start()] if crowded else text


def _mended(found: re.Match[str]) -> str:
    """A tag typed in a word processor, or with bare quotes in its value, as its author meant it."""
    tag = found[0]
    if len(tag) < 5000 and not tag.isascii() and not re.search("=\\s*[\"']", tag):
        return _TYPOGRAPHIC_QUOTES.sub(lambda pair: f'{pair[1]}"{_escaped(pair[2])}"', tag)
    if _BARE_QUOTE.search(tag):
        return _CONTENT.sub(lambda pair: pair[1] + _escaped(pair[2]) + pair[3], tag, count=1)
    return tag


def _escaped(value: str) -> str:
    return value.replace('"', "&quot;")


def _tags(root: HtmlElement) -> Iterator[Tag]:
    for meta in root.iter("meta"):
        get = meta.get
        if content := (get("content") or get("value") or "").strip():
            names = [get("name", "").strip(), *get("property", "").split(), get("http-equiv", "").strip()]
            for name in dict.fromkeys(filter(None, names)):
                yield Tag(name, name.lower(), content, get("scheme") or None, language_of(meta))


def language_of(element: HtmlElement) -> str | None:
    return (element.get("lang") or element.get("xml:lang") or "").strip() or None


def _base(root: HtmlElement, url: str) -> str:
    for base in root.iter("base"):
        if href := base.get("href"):
            return web_address(url, href) or url
    return url


def _title(root: HtmlElement) -> str:
    for title in islice(root.iter("title"), 20):
        if next(title.iterancestors("svg"), None) is None and (text := text_of(title)):
            # An unclosed <title> swallows the rest of the page.
            return re.split(r"(?i)</?(?:head|body|meta|link|title)\b", text)[0].strip()
    return ""
