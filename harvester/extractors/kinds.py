"""Pages that are no resource: error notices and bot checks, and listings that only lead elsewhere."""

import re
from typing import Literal
from urllib.parse import parse_qs, unquote, urlsplit

from harvester.extractors.markup import Markup
from harvester.extractors.page import NoResource
from harvester.extractors.tables import phrases, table
from mappings.model import Description

# A notice says little; above this many characters of running text, a page has something of its own to say.
_NOTICE_LENGTH = 600
_NOTICES: dict[Literal["not-found", "blocked", "error"], str] = {
    "not-found": "an error page",
    "blocked": "a bot check or a refusal",
    "error": "a server's error page",
}
_ITEM_ORIGINS = ("citation", "bepress", "eprints")
_PARTS = re.compile(r"\s[|–—·•»/-]+\s|\s*::\s*|\|")
_WORD = re.compile(r"[^\W_]+")


def refusal_of(markup: Markup, found: Description, lines: list[str]) -> NoResource | None:
    """`lines` is the text of the page without its menus."""
    if _describes_an_item(found):
        return None
    prose = sum(len(line) for line in lines if len(line) > 80)
    titles = [[_plain(part) for part in _PARTS.split(title)] for title in _titles(found)]
    padding = phrases("pages.notice.padding").pattern
    for kind, name in _NOTICES.items():
        is_notice = phrases(f"pages.notice.{kind}", rf"(?:{padding} )*{{}}(?: {padding})*").fullmatch
        said = [part for parts in titles for part in _own_parts(parts, found) if is_notice(part)]
        if said and (prose < _NOTICE_LENGTH or (len(said) > 1 and " " in said[0] and kind == "not-found")):
            return NoResource(kind, f'{name}: "{said[0]}"')
    if sum(map(len, lines)) < _NOTICE_LENGTH:
        if challenge := phrases("pages.notice.challenge").search(" ".join(lines)):
            return NoResource("blocked", f'{_NOTICES["blocked"]}: "{challenge[0]}"')
        is_missing = phrases("pages.notice.not-found", rf"(?:{padding} )*{{}}(?: {padding})*").fullmatch
        if said := [line for line in map(_plain, lines[:8]) if " " in line and is_missing(line)]:
            return NoResource("not-found", f'{_NOTICES["not-found"]}: "{said[0]}"')
    if not (lines or found.statements):
        return NoResource("empty", "the page has no title, no tags and no text")
    return None


def listing_of(markup: Markup, found: Description, url: str) -> str | None:
    if _describes_an_item(found):
        return None
    parts = urlsplit(url)
    address = unquote(f"{parts.path}?{parts.query}" if parts.query else parts.path)
    kinds = table("pages")
    for kind in kinds["listing_address"]:
        if phrases(f"pages.listing_address.{kind}").search(address):
            return kind
    body = markup.root.find("body")
    classes = set(body.get("class", "").split()) if body is not None else set()
    for kind, names in kinds["listing_class"].items():
        if not classes.isdisjoint(names) and (kind not in ("tag", "calendar") or "archive" in classes):
            return kind
    title = [_plain(part) for part in _PARTS.split(markup.title)]
    for kind in kinds["listing_title"]:
        if any(map(phrases(f"pages.listing_title.{kind}").fullmatch, title)):
            return kind
    # `?page=7` is as often the seventh article as the seventh page of a list, which links back to the sixth.
    return "pagination" if _continues_a_list(markup, parts.query) else None


def _continues_a_list(markup: Markup, query: str) -> bool:
    number = parse_qs(query).get("page", [""])[0]
    if not (number.isdecimal() and len(number) < 6 and int(number) > 0):
        return False
    has_pager = re.search(r"""(?i)class=["'][^"']*(?:pag(?:er|inat|ing|enav)|nav-links)""", markup.text)
    return bool(has_pager or "prev" in markup.related) or int(number) > 1 and _is_mostly_links(markup)


def _is_mostly_links(markup: Markup) -> bool:
    linked = sum(len(link.text_content().strip()) for link in markup.root.iter("a"))
    return linked * 2 > len("".join(markup.root.text_content().split()))


def _describes_an_item(found: Description) -> bool:
    return any(
        one.origin in _ITEM_ORIGINS and one.element in ("title", "creator") for one in found.statements
    )


def _titles(found: Description) -> list[str]:
    return [one.value for one in found.all("title") if one.tag in ("title", "h1") and len(one.value) < 200]


def _own_parts(parts: list[str], found: Description) -> list[str]:
    """A bare number or `error` beside other parts may be an issue's number or a dictionary's entry."""
    if len(parts) > 2:
        return [part for part in parts if " " in part]
    return parts


def _plain(text: str) -> str:
    return " ".join(_WORD.findall(text.lower()))
