"""The address under which a page is catalogued."""

import re

from harvester.extractors.markup import Markup, web_address
from harvester.extractors.platforms import platform_of
from mappings.addresses import clean_url, is_home_page, is_web_url, site_of
from pipelines.choose.wording import is_local

_SAVED_FROM = re.compile(r"<!--\s*(?:saved from url=\(\d+\)|Mirrored from )(\S+)", re.IGNORECASE)


def own_address(markup: Markup, url: str) -> str:
    """The page's canonical link where that can be believed, else the address it was read from."""
    canonical = markup.linked("canonical")
    if not is_web_url(url):
        return _address_of_saved(markup, canonical) or url
    url = platform_of(markup).plain_address(clean_url(url))
    if len(set(canonical)) != 1 or site_of(canonical[0]) != site_of(url):
        return url
    if is_home_page(canonical[0]) and not is_home_page(url):
        return url
    # A site that has moved to https often keeps its old links.
    return canonical[0].replace("http:", "https:", 1) if _is_downgrade(url, canonical[0]) else canonical[0]


def _is_downgrade(url: str, canonical: str) -> bool:
    return url.startswith("https:") and canonical.startswith("http:")


def _address_of_saved(markup: Markup, canonical: list[str]) -> str | None:
    """What a browser noted on saving comes before a home page, which may be the template's."""
    declared = [*canonical, web_address("", markup.content("og:url"))]
    note = _SAVED_FROM.search(markup.source[:4000].decode(errors="ignore"))
    saved_from = note and web_address("", note[1] if ":" in note[1] else f"http://{note[1]}")
    for url in (*(url for url in declared if url and not is_home_page(url)), saved_from):
        if url and not is_local(url):
            return url
    return None
