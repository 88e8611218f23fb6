"""Knowing a chapter of a book or a manual that is published as many pages."""

import re
from typing import NamedTuple

from harvester.extractors.markup import Markup, one_line, text_of
from harvester.extractors.tables import phrases
from mappings.addresses import site_of, url_key
from mappings.model import Statement

_FIRST_PAGE_RELATIONS = ("home", "top", "start", "contents", "toc")
_ROOT_OF_MANUAL = re.compile(
    rb"""(?:data-content_root=|data-url_root=|URL_ROOT: ?|path_to_root = )["']([./]{0,60})["']"""
)
_FOLDERS_INDEX = re.compile(r"\./?|(?:\./)?index(?:\.\w\w)?\.html?")
_MAX_LINKS = 200


class Book(NamedTuple):
    url: str
    title: str = ""


def place_in_book(markup: Markup, url: str) -> list[Statement]:
    """That the page is a book's first, or a chapter and of which book; else nothing."""
    book = _by_relations(markup) or _by_manuals_root(markup) or _by_link_to_contents(markup)
    if not book or site_of(book.url) != site_of(url):
        return []
    (path, _, query), (own_path, _, own_query) = (url_key(one).partition("?") for one in (book.url, url))
    if path == own_path and (query == own_query or not (query and own_query)):
        return [Statement("type", "Text.Monograph", "book", tag="link")] if "next" in markup.related else []
    hosts = ((book.url, "URL"), (book.title, None))
    return [
        Statement("type", "Text.Article.Chapter", "book", tag="link"),
        *(
            Statement("relation", host, "book", "isPartOf", scheme, tag="link")
            for host, scheme in hosts
            if host
        ),
    ]


def _by_relations(markup: Markup) -> Book | None:
    """DocBook, Texinfo and LaTeX2HTML. A blog has a next and a previous post too, but nothing above."""
    related = markup.related
    has_previous = "prev" in related or "previous" in related
    if not ("up" in related if has_previous else "next" in related):
        return None
    link = next((link for relation in _FIRST_PAGE_RELATIONS for link in related.get(relation, ())), None)
    if link is None or not (title := one_line(link.get("title", ""))):
        return None
    url = markup.absolute(link.get("href", ""))
    if not url or ("up" not in related and title != markup.title):
        return None
    return Book(url, "" if phrases("pages.book.contents").fullmatch(title) else title)


def _by_manuals_root(markup: Markup) -> Book | None:
    """Sphinx and mdBook tell their scripts where the manual begins."""
    if markup.related.keys().isdisjoint(("prev", "next")) and b"nav-chapters" not in markup.slim[-5000:]:
        return None
    root = _ROOT_OF_MANUAL.search(markup.source, 0, 20_000)
    url = root and markup.absolute(f"{root[1].decode()}index.html")
    return Book(url) if url else None


def _by_link_to_contents(markup: Markup) -> Book | None:
    """Made by hand: the page calls itself a chapter, and has a link to the contents or the first page."""
    headings = (text_of(heading) for name in ("h1", "h2") for heading in markup.elements[name][:2])
    if not any(map(phrases("pages.book.chapter").match, (markup.title, *headings))):
        return None
    links = markup.elements["a"]
    texts = [
        (href, text_of(link) or link.get("title") or link.xpath("string(img/@alt)"))
        for link in (*links[:_MAX_LINKS], *links[_MAX_LINKS:][-_MAX_LINKS:])
        if (href := link.get("href", "").partition("#")[0])
    ]
    hrefs = [href for href, text in texts if phrases("pages.book.contents", r"\W*{}\W*").fullmatch(text)]
    if any(phrases("pages.book.neighbours", r"\W*{}").match(text) for _, text in texts):
        hrefs += (href for href, _ in texts if _FOLDERS_INDEX.fullmatch(href))
    url = next(filter(None, map(markup.absolute, hrefs)), None)
    return Book(url) if url else None
