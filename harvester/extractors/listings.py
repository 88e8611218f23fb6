"""Pages that lead to resources without being one: pagination, tags, search, calendars, login."""

import re
from urllib.parse import unquote, urlsplit

from harvester.extractors.markup import Markup, one_line, text_of
from harvester.extractors.notices import describes_an_item, title_parts
from harvester.extractors.tables import phrases, table
from mappings.model import Statement

_MAX_LINKS = 500
_PAGE_NUMBER = re.compile(r"[?&]page=[1-9]\d{0,4}(?:&|$)")
_PAGER = re.compile(
    rb"""class=["'][^"']{0,200}(?:pag(?:er|inat|ing|enav)|nav-links)|rel=["']?(?:next|prev)"""
)


def listing_of(markup: Markup, found: list[Statement], url: str) -> str | None:
    if describes_an_item(found):
        return None
    parts = urlsplit(url)
    address = unquote(f"{parts.path}?{parts.query}" if parts.query else parts.path)
    if kind := _kind_by("listing_address", [address]) or _kind_by_class(markup):
        return kind
    # `?page=7` is as often the seventh article as the seventh page of a list.
    if _PAGE_NUMBER.search(address) and (_PAGER.search(markup.slim) or _is_mostly_links(markup)):
        return "pagination"
    has_own_title = any(one.origin == "dc" and one.element == "title" for one in found)
    return None if has_own_title else _kind_by("listing_title", title_parts(markup.title), "^{}$")


def _kind_by(section: str, texts: list[str], around: str = "{}") -> str | None:
    kinds: list[str] = list(table("pages")[section])
    fitting = (kind for kind in kinds if any(map(phrases(f"pages.{section}.{kind}", around).search, texts)))
    return next(fitting, None)


def _kind_by_class(markup: Markup) -> str | None:
    classes = {name for body in markup.root.iterchildren("body") for name in body.get("class", "").split()}
    kinds: dict[str, list[str]] = table("pages")["listing_class"]
    return next(
        (kind for kind, sets in kinds.items() if any(classes.issuperset(one.split()) for one in sets)), None
    )


def _is_mostly_links(markup: Markup) -> bool:
    linked = sum(len(text_of(link)) for link in markup.elements["a"][:_MAX_LINKS])
    return linked * 2 > len(one_line("".join(markup.root.itertext())))
