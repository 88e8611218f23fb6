"""What a parsed page is to a crawl: a resource, a listing or a notice, and where it leads."""

from collections.abc import Sequence
from dataclasses import replace

from harvester.extractors import links
from harvester.extractors.books import place_in_book
from harvester.extractors.listings import COLLECTION, FRONT, kind_of
from harvester.extractors.markup import Markup
from harvester.extractors.notices import describes_an_item, notice_of
from harvester.extractors.page import Page, Reading
from harvester.extractors.platforms import platform_of
from harvester.extractors.teasers import without_teasers
from mappings.model import Description, Statement

_FRAMES = ("frame", "iframe")


def appraise(
    page: Page,
    markup: Markup,
    description: Description,
    found: list[Statement],
    lines: list[str],
    hosts: Sequence[str],
) -> Reading:
    """`found` is what the page itself says, and `lines` its text without the menus."""
    platform = platform_of(markup)
    kind = kind_of(markup, platform, found, lines, page.url)
    if kind:
        description = without_teasers(description, markup, may_have_author=kind == FRONT)
    if kind == FRONT:
        description = _as_front_page(description)
    elif not kind and not describes_an_item(found) and (place := place_in_book(markup, description.url)):
        description = description.with_statements((*description.statements, *place))
    refresh = links.refresh_of(markup)
    rules = links.robot_rules(page.headers, markup)
    linked = links.links_of(markup, hosts) if hosts else {}
    frames = (markup.absolute(one.get("src", "")) for name in _FRAMES for one in markup.elements[name][:20])
    return Reading(
        found=notice_of(markup, found, lines, refresh) or description,
        listing=None if kind in (FRONT, COLLECTION) else kind,
        noindex="noindex" in rules,
        nofollow="nofollow" in rules,
        links=tuple(linked),
        link_text=lambda url: links.text_of_link(markup, linked.get(url)),
        frames=tuple(url for url in frames if url in linked),
        platform=platform,
        has_scripts=b"<script" in markup.source or b"<SCRIPT" in markup.source,
        feeds=links.feeds_of(markup),
        refresh=refresh,
        oai_endpoint=links.oai_endpoint_of(markup, page.url),
    )


def _as_front_page(description: Description) -> Description:
    statements = (
        one._replace(value="Text.Homepage")
        if (one.element, one.value) == ("type", "Text") and one.origin == "http"
        else one
        for one in description.statements
    )
    return replace(
        description, statements=tuple(statements), evidence={**description.evidence, "home": "yes"}
    )
