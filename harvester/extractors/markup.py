"""One parse of an HTML page, which every extractor shares.

Loops over many elements name an attribute in bytes, which spares lxml encoding the name at each call.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from lxml import etree
from lxml.etree import Element
from stringzilla import contains

from harvester.extractors.preparing import prepared
from mappings.addresses import clean_url, is_web_url, resolve

MAX_META_TAGS = 20_000
"""Enough for a paper with thousands of authors."""

_MAX_STEPS = 1000
_LISTED = (
    "a", "area", "base", "frame", "h1", "h2", "h3", "head", "iframe", "link", "meta", "p", "script", "title",
)  # fmt: skip
UNSEEN = frozenset(
    {"script", "style", "template", "svg", "noscript", "select", "textarea", "iframe", "rt", "rp"}
)
BLOCKS = frozenset({
    "address", "article", "aside", "blockquote", "body", "br", "caption", "center", "dd", "details", "div",
    "dl", "dt", "fieldset", "figcaption", "figure", "footer", "form", "h1", "h2", "h3", "h4", "h5", "h6",
    "header", "hr", "li", "main", "nav", "ol", "p", "pre", "section", "summary", "table", "td", "th", "tr",
    "ul",
})  # fmt: skip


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
    root: Element
    source: bytes
    """In UTF-8."""
    slim: bytes
    """The source without its scripts, styles and comments: quicker to search than the tree."""
    elements: dict[str, list[Element]]
    """Those of the kinds that every page is searched for, by name, so that one walk serves for all."""
    base: str
    """What relative links count from."""
    title: str
    tags: list[Tag]
    contents: dict[str, list[Tag]]
    """The same tags, by their keys."""
    related: dict[str, list[Element]]
    """The `<link>` tags that have an address, by each word of their `rel` in lower case."""
    is_cut: bool
    encoding: str
    """Of the bytes as they were served. A browser sends the query of a link in it."""

    def content(self, *keys: str) -> str:
        """The value of the first of these tags that the page has."""
        return next((self.contents[key][0].content for key in keys if key in self.contents), "")

    def has(self, *words: bytes) -> bool:
        """Whether `slim` has one of these. A page is asked for thirty, and `in` takes five times as long."""
        return any(contains(self.slim, word) for word in words)

    def absolute(self, href: str) -> str | None:
        """The web address that a link leads to, if it leads to one."""
        return web_address(self.base, href, self.encoding)

    def linked(self, rel: str) -> list[str]:
        found = (self.absolute(link.get("href", "")) for link in self.related.get(rel, ()))
        return [url for url in found if url]


def parse(html: bytes, url: str, encoding: str = "utf-8") -> Markup | None:
    """Takes sound UTF-8, made from `encoding`. None for a page with no element and no text."""
    kept, is_cut = prepared(html)
    parser = etree.HTMLParser(
        encoding="utf-8", huge_tree=True, remove_comments=True, remove_pis=True, collect_ids=False
    )
    root: Element | None = etree.fromstring(kept, parser)
    if root is None:
        return None
    root.extend(list(root.itersiblings()))  # what stands after </html>
    elements: dict[str, list[Element]] = {name: [] for name in _LISTED}
    for element in root.iter(_LISTED):
        elements[element.tag].append(element)  # type: ignore[index]
    tags = list(islice(_tags(elements["meta"]), MAX_META_TAGS))
    contents: dict[str, list[Tag]] = {}
    for tag in tags:
        contents.setdefault(tag.key, []).append(tag)
    related: dict[str, list[Element]] = {}
    for link in elements["link"][:MAX_META_TAGS]:
        for rel in link.get(b"rel", "").lower().split() if link.get(b"href") else ():
            related.setdefault(rel, []).append(link)
    is_cut = is_cut or any("depth" in fault.message for fault in parser.error_log)
    base, title = _base(elements["base"], url), _title(elements["title"])
    return Markup(root, html, kept, elements, base, title, tags, contents, related, is_cut, encoding)


def web_address(base: str, href: str, encoding: str = "utf-8") -> str | None:
    url = resolve(base or href.strip(), href, encoding)
    return _usable(url) if url else None


@lru_cache(maxsize=8192)
def _usable(url: str) -> str | None:
    """A site's pages repeat the same links."""
    return clean_url(url) if is_web_url(url) else None


def text_of(element: Element, limit: int = 1000) -> str:
    """What a reader sees of an element, on one line. Reading stops soon after `limit` characters."""
    if not len(element):
        return one_line((element.text or "")[: limit * 20])
    pieces: list[str] = []
    size = 0
    walk = etree.iterwalk(element, events=("start", "end"))
    for event, node in islice(walk, _MAX_STEPS):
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


def _tags(metas: list[Element]) -> Iterator[Tag]:
    for meta in metas:
        get = dict(meta.items()).get
        if content := (get("content") or get("value") or "").strip():
            names = [get("name", "").strip(), *get("property", "").split(), get("http-equiv", "").strip()]
            language = language_of(meta) if get("lang") or get("xml:lang") else None
            for name in dict.fromkeys(filter(None, names)):
                yield Tag(name, name.lower(), content, get("scheme") or None, language)


def language_of(element: Element) -> str | None:
    return (element.get("lang") or element.get("xml:lang") or "").strip() or None


def _base(bases: list[Element], url: str) -> str:
    for base in bases:
        if href := base.get("href"):
            return web_address(url, href) or url
    return url


def _title(titles: list[Element]) -> str:
    for title in titles[:20]:
        if next(title.iterancestors("svg"), None) is None and (text := text_of(title)):
            # An unclosed <title> swallows the rest of the page.
            return re.split(r"(?i)</?(?:head|body|meta|link|title)\b", text)[0].strip()
    return ""
