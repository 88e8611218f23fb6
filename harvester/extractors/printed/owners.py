"""The names by which a page calls its site and the site's owner, as candidates for the publisher."""

import re
from collections.abc import Iterator
from itertools import islice

from lxml.etree import Element

from harvester.extractors.markup import Markup, one_line, text_of
from harvester.extractors.printed.source import is_text, line_at, places_of
from harvester.extractors.tables import phrases
from harvester.extractors.visible.roles import roles_of
from mappings.addresses import is_home_page
from mappings.model import Statement
from mappings.normal.owners import copyright_holder, first_name_in, is_nameless, without_trimmings
from pipelines.choose.wording import split_title

_SIGNS = ("©".encode(), b"&copy", b"&#169;", b"&#xa9;", b"&#xA9;", b"Copyright", b"(c) 20")
_LAST_NOTICES = 3
_FIRST_LINKS = 60
_FIRST_LINES = 15
_LONGEST_NAME = 150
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
    """The link that leads home from the top of the page."""
    links = markup.elements["a"][:_FIRST_LINKS]
    for link in links:
        is_marked = any("logo" in roles_of(node) for node in (link, *islice(link.iterancestors(), 1)))
        if (is_marked or "home" in link.get(b"rel", "").split()) and _logo_names(link):
            return link
    homeward = (
        link
        for link in links
        if (href := link.get(b"href", "")).count("/") in (1, 2, 3)
        and href.endswith("/")
        and is_home_page(markup.absolute(href) or "")
    )
    return next((link for link in homeward if any(not is_nameless(name) for name in _logo_names(link))), None)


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
    stated = phrases("printed.words.founder", "{} ?[:–—-] ").search("\n".join(lines[:_FIRST_LINES]))
    if stated and (name := first_name_in(stated.string[stated.end() :].partition("\n")[0])):
        yield name


def _holders(markup: Markup, declared: list[Statement]) -> Iterator[str]:
    """The last notices of a page are the site's; earlier ones are mostly those of pictures."""
    source = markup.slim
    places = sorted(
        (place for sign in _SIGNS for place in places_of(source, sign, _LAST_NOTICES)), reverse=True
    )
    lines = dict.fromkeys(
        " ".join(line_at(source, place)) for place in places[: _LAST_NOTICES * 2] if is_text(source, place)
    )
    notices = [line for line in lines if "©" in line or re.search(r"\d{4}", line)]
    notices.sort(key=lambda line: not re.search(r"\d{4}", line))
    yield from islice(filter(None, map(copyright_holder, notices[:_LAST_NOTICES])), 1)
    for found in declared:
        if found.element == "rights" and len(found.value) < _LONGEST_NAME:
            yield copyright_holder(f"© {found.value}" if found.origin == "html" else found.value)
            return


def _feed_names(markup: Markup) -> Iterator[str]:
    links = (*markup.related.get("search", ())[:1], *markup.related.get("alternate", ())[:30])
    titles = (link.get("title", "") for link in links if link.get("type", "").endswith("+xml"))
    for title in islice(filter(None, titles), 2):
        yield without_trimmings(_FEED.split(one_line(title))[0])


def _title_ends(title: str) -> list[str]:
    """Either end of the window's title may be the site's name."""
    if bracketed := re.search(r" \[([^\[\]]+)\]$", title):
        return [bracketed[1]]
    parts = split_title(title)
    return [without_trimmings(part.strip()) for part in (parts[-1], parts[0])]
