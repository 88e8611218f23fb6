"""The names by which a page calls its site and the site's owner, as candidates for the publisher."""

import re
from collections.abc import Iterator
from itertools import islice

from lxml.etree import Element

from harvester.extractors.markup import Markup, one_line, text_of
from harvester.extractors.printed.source import is_text, line_at, places_of
from harvester.extractors.tables import phrases, table
from harvester.extractors.visible.roles import roles_of
from mappings.addresses import is_home_page, site_of
from mappings.model import Statement
from mappings.normal.owners import (
    copyright_holder,
    first_name_in,
    is_nameless,
    is_supplier,
    without_trimmings,
)
from pipelines.choose.wording import split_title

_SIGNS = ("©".encode(), b"&copy", b"&#169;", b"&#xa9;", b"&#xA9;", b"Copyright", b"(c) 20")
_LAST_NOTICES = 3
_FIRST_LINKS = 60
_TOP_LINKS = 5
_DEEPEST_HOME = 5
_FIRST_LINES = 15
_FOOT = 30_000
"""The bytes at the end of a page in which the copyright line is looked for, when a tag names the site."""
_LONGEST_NAME = 150
# A site may live in a folder, or name its first page.
_FIRST_PAGE = re.compile(
    r"(?:/|^\.+|^https?://[^/]+|/\w\w|(?:index|home|main|start|default)[^/]*|\.php/\w+)$"
)
_CAPTION_REACH = 200
_CAPTION = re.compile(
    rb"""<figcaption|(?:class|itemprop)=["'][^"']*(?:caption|(?:image|img|photo|picture|bild)[\w-]*(?:cop|cred|auth))"""
)
_FEED = re.compile(r" » | [-–—|:] | \(\w\w\)$")


def site_names(
    markup: Markup, declared: list[Statement], logo: Element | None, lines: list[str]
) -> Iterator[Statement]:
    found = [
        ("opengraph", "og:site_name", markup.content("og:site_name")),
        ("html", "application-name", markup.content("application-name")),
        *(("text", "founder", name) for name in _founders(lines)),
        *(("text", "copyright", name) for name in _holders(markup, declared)),
        *(("text", "logo", without_trimmings(name)) for name in _logo_names(logo)),
        *(("html", "feed", name) for name in _feed_names(markup)),
        *(("html", "title", name) for name in _title_ends(markup.title)),
    ]
    for origin, tag, name in dict.fromkeys(found):
        if len(name) < _LONGEST_NAME and not is_nameless(name):
            yield Statement("publisher", name, origin, tag=tag, kind="body")


def logo_of(markup: Markup) -> Element | None:
    """The link at the top of the page that is marked as a logo, or else leads to the site's first page."""
    site, plain = site_of(markup.base), None
    for number, link in enumerate(markup.elements["a"][:_FIRST_LINKS]):
        href = link.get(b"href", "")
        if href.count("/") > _DEEPEST_HOME or not _FIRST_PAGE.search(href):
            continue
        around = (link, *islice(link.iterancestors(), 1))
        is_marked = "home" in link.get(b"rel", "").split() or any("logo" in roles_of(node) for node in around)
        url = markup.absolute(href) or ""
        # A parent institution's logo heads the page; a partner's stands further down.
        if site_of(url) != site and not (is_marked and number < _TOP_LINKS):
            continue
        is_homeward = plain is None and is_home_page(url)
        if (is_marked or is_homeward) and not all(map(is_nameless, _logo_names(link))):
            if is_marked:
                return link
            plain = link
    return plain


def _logo_names(link: Element | None) -> list[str]:
    if link is None:
        return []
    pictures = (
        one_line(picture.get("alt") or picture.get("title", "")) for picture in islice(link.iter("img"), 1)
    )
    return [
        name for name in (text_of(link, _LONGEST_NAME), *pictures, one_line(link.get("title", ""))) if name
    ][:2]


def _founders(lines: list[str]) -> Iterator[str]:
    """A periodical's page about itself says who founded and publishes it."""
    text = "\n".join(lines[:_FIRST_LINES])
    hints = [word for word in table("printed")["words"]["founder_hints"] if word in text]
    for line in lines[:_FIRST_LINES] if hints else ():
        has_hint = any(word in line for word in hints)
        if has_hint and (stated := phrases("printed.words.founder", "{} ?[:–—-] ").search(line)):
            yield first_name_in(line[stated.end() :])


def _holders(markup: Markup, declared: list[Statement]) -> Iterator[str]:
    """The last notices of a page are the site's; earlier ones are mostly those of pictures."""
    source = markup.slim[-_FOOT:] if markup.content("og:site_name") else markup.slim
    places = sorted(
        (place for sign in _SIGNS for place in places_of(source, sign, _LAST_NOTICES)), reverse=True
    )
    lines = dict.fromkeys(
        " ".join(line_at(source, place))
        for place in places[: _LAST_NOTICES * 2]
        if is_text(source, place) and not _is_under_picture(source, place)
    )
    notices = [
        line
        for line in lines
        if re.search(r"\d{4}", line)
        or ("©" in line and not any(map(is_supplier, re.split(" ?[/©] ?", line))))
    ]
    notices.sort(key=lambda line: not re.search(r"\d{4}", line))
    yield from islice(filter(None, map(copyright_holder, notices[:_LAST_NOTICES])), 1)
    for found in declared:
        if found.element == "rights" and len(found.value) < _LONGEST_NAME:
            yield copyright_holder(f"© {found.value}" if found.origin == "html" else found.value)
            return


def _is_under_picture(source: bytes, place: int) -> bool:
    """Whether one of the tags that open just before a notice marks a caption."""
    opening = source[max(place - _CAPTION_REACH, 0) : place].rpartition(b"</")[2]
    return _CAPTION.search(opening) is not None


def _feed_names(markup: Markup) -> Iterator[str]:
    """A search form is named after the site. A feed is only where its title goes on: `Site » Feed`."""
    for rel in ("search", "alternate"):
        links = (link for link in markup.related.get(rel, ())[:30] if link.get("type", "").endswith("+xml"))
        for title in islice(filter(None, (one_line(link.get("title", "")) for link in links)), 1):
            name = without_trimmings(_FEED.split(title)[0])
            if rel == "search" or name != title:
                yield name


def _title_ends(title: str) -> list[str]:
    """Either end of the window's title may be the site's name."""
    if bracketed := re.search(r" \[([^\[\]]+)\]$", title):
        return [bracketed[1]]
    parts = split_title(title)
    return [without_trimmings(part.strip()) for part in (parts[-1], parts[0])]
