"""What the build of a page tells of its kind."""

import re
from collections.abc import Iterator

from lxml.etree import Element

from harvester.extractors.markup import Markup
from harvester.extractors.tables import phrases
from mappings.addresses import is_home_page, url_key
from mappings.model import Statement
from pipelines.choose.trust import is_of_item

_MAX_LINKS = 300
_FIRST_LINKS = 20
_LEAST_JOURNAL_LINKS = 2
_HOME_ADDRESS = re.compile(
    r"(?i)//[^/]+/[a-z]{2}(?:[-_][a-z]{2})?/?$|/(?:home|homepage|startseite)(?:\.\w{3,4}|/)?$"
)
_TYPE_HEADING = " Item Type Metadata"
_HOME_CLASSES = frozenset({"home", "front", "path-frontpage"})
_POST_CLASSES = frozenset(
    {"single-post", "post-template-default", "node-type-article", "page-node-type-article", "post-template"}
)


def kinds(
    markup: Markup, declared: list[Statement], url: str, logo: Element | None, issns: list[str]
) -> Iterator[Statement]:
    body = markup.root.find("body")
    classes = [] if body is None else body.get("class", "").split()
    if not is_home_page(url) and (
        _HOME_ADDRESS.search(url)
        or not _HOME_CLASSES.isdisjoint(classes)
        or _is_linked_as_home(markup, url, logo)
    ):
        yield Statement("type", "Text.Homepage", "text", tag="home")
    if not _POST_CLASSES.isdisjoint(classes):
        yield Statement("type", "Text.Article", "html", tag="class")
    # Omeka heads an item's further elements with the name of its type.
    for heading in markup.elements["h2"][:10]:
        if (text := heading.text or "").endswith(_TYPE_HEADING):
            yield Statement("type", text.removesuffix(_TYPE_HEADING), "rows", tag="heading")
    if "items" in classes and markup.has(b'class="item-file image-'):
        # And it marks each of the item's files with its media type.
        yield Statement("type", "StillImage", "text", tag="file")
    is_item = any(is_of_item(found) and found.element == "creator" for found in declared)
    is_by_journal_software = markup.content("generator").startswith("Open Journal")
    is_titled = any(is_of_item(found) and found.element == "title" for found in declared)
    if not is_item and (
        (issns and is_titled) or ((issns or is_by_journal_software) and _offers_journal(markup))
    ):
        yield Statement("type", "Text.Serial.Journal", "text", tag="links")


def _is_linked_as_home(markup: Markup, url: str, logo: Element | None) -> bool:
    """A site may live in a folder. Then its logo or its link `Home` shows which page is the first."""
    named = (
        link
        for link in markup.elements["a"][:_FIRST_LINKS]
        if len(link) < 2 and phrases("printed.links.home").fullmatch(_label(link))
    )
    hrefs = (link.get("href", "") for link in (logo, next(named, None)) if link is not None)
    return any(
        href and "#" not in href and url_key(markup.absolute(href) or "") == url_key(url) for href in hrefs
    )


def _label(link: Element) -> str:
    return ("".join(link.itertext()) if len(link) else link.text or "").strip()


def _offers_journal(markup: Markup) -> bool:
    texts = {_label(link) for link in markup.elements["a"][:_MAX_LINKS]}
    return (
        sum(bool(phrases("printed.links.journal").fullmatch(text)) for text in texts) >= _LEAST_JOURNAL_LINKS
    )
