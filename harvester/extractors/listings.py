"""Pages that lead to resources without being one, and front pages, which are both."""

import re

from harvester.extractors.markup import Markup, one_line, text_of
from harvester.extractors.notices import describes_an_item, title_parts
from harvester.extractors.platforms import Platform, kinds_by_class
from harvester.extractors.tables import phrases, table
from harvester.extractors.teasers import OWN_PROSE, is_all_teasers, opens_with_essay, prose_length
from mappings.addresses import is_home_page, url_key
from mappings.model import Description, Statement

FRONT = "front"
COLLECTION = "collection"

_MAX_LINKS = 500
_PAGE_NUMBER = re.compile(r"[?&]page=[1-9]\d{0,4}(?:&|$)")
_PAGER = re.compile(
    rb"""class=["'][^"']{0,200}(?:pag(?:er|inat|ing|enav)|nav-links)|rel=["']?(?:next|prev)"""
)
_PHONE_OR_POSTCODE = re.compile(r"\d[\d ()-]{3,}\d")
_FOREIGN_TARGETS = ("", "_blank", "_self", "_new", "blank", "new")


def kind_of(
    markup: Markup, platform: Platform, found: list[Statement], lines: list[str], url: str
) -> str | None:
    """`FRONT`, `COLLECTION`, the kind of a listing, or None for any other resource."""
    if describes_an_item(found):
        return None
    body = next(markup.root.iterchildren("body"), markup.root)
    by_class = kinds_by_class(set(body.get("class", "").split()))
    if is_home_page(platform.plain_address(url)):
        return FRONT
    if (by_address := platform.kind_at(url)) == "resource":
        return None
    # `?page=7` is as often the seventh article as the seventh page of a list.
    if (
        not by_address
        and _PAGE_NUMBER.search(url)
        and (_PAGER.search(markup.slim) or _is_mostly_links(markup))
    ):
        return "pagination"
    if (
        by_address
        or (FRONT in by_class and "pagination" not in by_class)
        or _is_wikis_front(markup, by_class, url)
    ):
        return by_address or FRONT
    if listings := by_class - {FRONT, "resource"}:
        # A subject's page may have been given a text of its own, in place of a list.
        return None if listings == {"tag"} and opens_with_essay(markup, lines, url) else min(listings)
    if by_class or any(one.origin == "dc" and one.element == "title" for one in found):
        return None
    return _kind_by_title(markup, lines) or _kind_by_structure(markup, found, lines, url)


def is_mere_frame(shown: Description, outer_title: str) -> bool:
    """Whether a page that another shows in a frame is only a part of it: a banner, a menu, its welcome."""
    if describes_an_item(list(shown.statements)):
        return False
    titles = {one.value for one in shown.all("title") if one.tag in ("title", "h1") or one.origin == "dc"}
    return len(shown.text) < OWN_PROSE or titles <= {outer_title}


def _is_wikis_front(markup: Markup, by_class: set[str], url: str) -> bool:
    """A wiki's front page has an address like any other's, but the logo or the canonical link tells."""
    if "resource" in by_class and markup.has(b"mw-"):
        logos = (link for link in markup.elements["a"] if "logo" in link.get("class", ""))
        return any(url_key(markup.absolute(logo.get("href", "")) or "") == url_key(url) for logo in logos)
    return markup.content("generator") == "DokuWiki" and any(map(is_home_page, markup.linked("canonical")))


def _kind_by_title(markup: Markup, lines: list[str]) -> str | None:
    parts = title_parts(markup.title)
    for kind in table("pages")["listing_title"]:
        if any(map(phrases(f"pages.listing_title.{kind}").fullmatch, parts)):
            return str(kind)
    if (
        any(map(phrases("pages.form.contact").fullmatch, parts))
        and markup.root.find(".//textarea") is not None
    ):
        own = (line for line in lines if "©" not in line)
        if prose_length(lines) < OWN_PROSE and not any(map(_PHONE_OR_POSTCODE.search, own)):
            return "contact"
    return None


def _kind_by_structure(markup: Markup, found: list[Statement], lines: list[str], url: str) -> str | None:
    if _is_menu_frame(markup):
        return "frame"
    if any(one.element == "date" and one.origin in ("opengraph", "dc", "json-ld") for one in found):
        return None
    return "list" if is_all_teasers(markup, lines, url) else None


def _is_menu_frame(markup: Markup) -> bool:
    """Its links open in another frame, and it has little else."""
    links = markup.elements["a"][:_MAX_LINKS]
    shared = next((base.get("target", "") for base in markup.elements["base"]), "")
    if not links or links[len(links) // 2].get("target", shared).lower() in (
        *_FOREIGN_TARGETS,
        "_top",
        "_parent",
    ):
        return False
    aimed = sum(link.get("target", shared).lower() not in _FOREIGN_TARGETS for link in links)
    return aimed * 2 > len(links) and _is_mostly_links(markup)


def _is_mostly_links(markup: Markup) -> bool:
    linked = sum(len(text_of(link)) for link in markup.elements["a"][:_MAX_LINKS])
    text = len(one_line("".join(markup.root.itertext()))) - len(markup.title)
    return linked * 2 > text or text <= 0
