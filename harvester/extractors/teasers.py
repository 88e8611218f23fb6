"""Teasers: the linked headings, with a few lines each, by which one page shows others."""

import re
from collections import Counter
from itertools import chain, islice, takewhile

from lxml.etree import Element

from harvester.extractors.markup import Markup, text_of
from mappings.addresses import is_home_page, site_of, url_key
from mappings.model import Description, Statement

OWN_PROSE = 250
"""With more characters than this in sentences, a page has something of its own to say."""

_MAX_HEADINGS = 60
_FEWEST = 3
_SENTENCE = 60
_LONGEST_TEASER = 1500
_MAX_CLIMB = 12
_OF_AN_ITEM = ("creator", "contributor", "subject")
_ASIDE = re.compile(
    r"related|similar|recommend|popular|widget|comment|footer|menu|(?<![\w-])side-?bar", re.IGNORECASE
)


def linked_headings(markup: Markup, url: str) -> list[Element]:
    """The headings that are wholly a link to another page of the site."""
    headings = []
    for heading in islice(chain(*(markup.elements[name] for name in ("h2", "h3", "h1"))), _MAX_HEADINGS):
        link = heading.getparent()
        if link is None or link.tag != "a":
            link = None if (heading.text or "").strip() else next(heading.iter("a"), None)
        if link is None or (href := link.get("href", "#")).startswith("#"):
            continue
        target = markup.absolute(href) or ""
        if site_of(target) == site_of(url) and url_key(target) != url_key(url) and not is_home_page(target):
            headings.append(heading)
    return headings


def is_all_teasers(markup: Markup, lines: list[str], url: str) -> bool:
    """Whether the page has a row of like teasers, and next to no prose outside them."""
    headings = [heading for heading in linked_headings(markup, url) if not _is_aside(heading)]
    shared = Counter(above for heading in headings for above in islice(heading.iterancestors(), _MAX_CLIMB))
    if max(Counter(map(_shape, headings)).values(), default=0) >= _FEWEST:
        blocks = [_block(heading, shared) for heading in headings]
    else:
        # One or two count only if they are marked as articles, and the page is not named after them.
        others = (heading for heading in headings if text_of(heading)[:_SENTENCE] not in markup.title)
        blocks = [block for heading in others for block in islice(heading.iterancestors("article"), 1)]
        if not blocks or len(blocks) < len(markup.root.findall(".//article")):
            return False
    texts = sorted((text_of(block, 2 * _LONGEST_TEASER).replace(" ", "") for block in blocks), key=len)
    # A box that is far larger than the others holds the page's own text, under a link to its section.
    if not texts or len(texts[-1]) > min(_LONGEST_TEASER, 4 * len(texts[len(texts) // 2]) + OWN_PROSE):
        return False
    shown = " ".join(texts)
    own = [line for line in lines if line.replace(" ", "") not in shown and "©" not in line]
    return prose_length(own) < OWN_PROSE and 3 * len(shown) > sum(map(len, own))


def opens_with_essay(markup: Markup, lines: list[str], url: str) -> bool:
    teasers = set(map(text_of, linked_headings(markup, url)))
    return any(len(line) > _LONGEST_TEASER for line in takewhile(lambda line: line not in teasers, lines))


def without_teasers(description: Description, markup: Markup, *, may_have_author: bool) -> Description:
    """What is printed or marked up on a front page or a listing is said of the items that it shows."""
    teasers = set(map(text_of, linked_headings(markup, description.url)))
    has_items = bool(teasers) or not may_have_author or len(markup.root.findall(".//h4/a")) >= _FEWEST

    def is_of_teaser(one: Statement) -> bool:
        if one.element == "title":
            return (one.tag in ("h2", "h3") and bool(teasers)) or (
                one.value in teasers and one.value not in markup.title
            )
        if one.element == "date":
            return one.origin in ("text", "microdata", "rdfa", "html") and one.qualifier != "dateCopyrighted"
        if one.origin not in ("text", "microdata", "rdfa"):
            return False
        return bool(teasers) if one.element == "description" else has_items and one.element in _OF_AN_ITEM

    return description.with_statements(one for one in description.statements if not is_of_teaser(one))


def prose_length(lines: list[str]) -> int:
    return sum(len(line) for line in lines if len(line) > _SENTENCE)


def _is_aside(heading: Element) -> bool:
    return any(
        above.tag in ("nav", "aside", "footer") or _ASIDE.search(f"{above.get('class')} {above.get('id')}")
        for above in heading.iterancestors()
        if above.tag not in ("body", "html")
    )


def _shape(heading: Element) -> tuple[object, ...]:
    return heading.tag, heading.get("class"), *(above.tag for above in islice(heading.iterancestors(), 3))


def _block(heading: Element, shared: Counter[Element]) -> Element:
    """The largest element round a teaser's heading that holds no other teaser."""
    block = heading
    for above in islice(heading.iterancestors(), _MAX_CLIMB):
        if shared[above] > 1:
            break
        block = above
    return block
