"""What a parsed page is to a crawl: a resource, a listing or a notice, and where it leads."""

from collections.abc import Sequence

from harvester.extractors import links
from harvester.extractors.listings import listing_of
from harvester.extractors.markup import Markup
from harvester.extractors.notices import notice_of
from harvester.extractors.page import Page, Reading
from mappings.model import Description, Statement


def appraise(
    page: Page,
    markup: Markup,
    description: Description,
    found: list[Statement],
    lines: list[str],
    hosts: Sequence[str],
) -> Reading:
    """`found` is what the page itself says, and `lines` its text without the menus."""
    refresh = links.refresh_of(markup)
    rules = links.robot_rules(page.headers, markup)
    return Reading(
        found=notice_of(found, lines, refresh) or description,
        listing=listing_of(markup, found, page.url),
        noindex="noindex" in rules,
        nofollow="nofollow" in rules,
        links=links.links_of(markup, hosts) if hosts else (),
        feeds=links.feeds_of(markup),
        refresh=refresh,
        oai_endpoint=links.oai_endpoint_of(markup, page.url),
    )
