"""Which heading is the page's own, and which name the site."""

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from lxml import etree
from lxml.html import HtmlElement

from harvester.extractors.markup import Markup, text_of
from harvester.extractors.visible.layout import roles_of
from mappings.addresses import is_home_page
from mappings.model import Statement
from pipelines.choose.wording import Site, key_of

_MAX_LENGTH = 400
_MAX_HEADINGS = {"h1": 12, "h2": 25, "h3": 12}
_STYLED = etree.XPath(
    "//*[self::div or self::span or self::td or self::p or self::h4]"
    "/@class[contains(., 'itle') or contains(., 'itel') or contains(., 'eadline') or contains(., 'eading')]/.."
)


class Heading(NamedTuple):
    element: HtmlElement
    text: str
    key: str

    @property
    def statement(self) -> Statement:
        tag = self.element.tag if self.element.tag in _MAX_HEADINGS else "heading"
        return Statement("title", self.text, "text", tag=tag)


class Headings(NamedTuple):
    own: list[Heading]
    """Those that may be the title, the likeliest first."""
    logos: list[str]
    """Those that name the site."""


def headings_of(markup: Markup, titles: Iterable[str], site: Site) -> Headings:
    keys = [f" {key_of(title)} " for title in titles]
    levels = (islice(markup.root.iter(tag), most) for tag, most in _MAX_HEADINGS.items())
    found = _headings(element for level in levels for element in level)
    echoes = [one for one in found if _is_echo(one, keys)]
    firsts = [one for one in found if one.element.tag == "h1"][:4]
    logos = {one.key: one.text for one in (*echoes, *firsts) if _is_logo(one.element, markup)}

    def own(headings: list[Heading]) -> list[Heading]:
        return [one for one in headings if one.key not in logos and not site.is_named(one.key)]

    echoes = own(echoes)
    if not echoes and not own(firsts):
        styled = _headings(one for one in _STYLED(markup.root)[:40] if not _is_aside(one))
        echoes = own([one for one in styled if _is_echo(one, keys)])
    echoes.sort(key=lambda one: (-_share(one, keys), _is_aside(one.element)))
    others = [one for one in own(firsts) if not _is_aside(one.element)][:2]
    lesser = (one for one in own(found) if one.element.tag != "h1" and not _is_aside(one.element))
    likely = {one.key: one for one in reversed((*echoes[:2], *others, *islice(lesser, 1)))}
    order = dict.fromkeys(one.key for one in (*echoes[:2], *others, *reversed(likely.values())))
    return Headings([likely[key] for key in order], list(logos.values()))


def _headings(elements: Iterable[HtmlElement]) -> list[Heading]:
    texts = ((element, text_of(element, _MAX_LENGTH)) for element in elements)
    return [
        Heading(one, text, key) for one, text in texts if len(text) < _MAX_LENGTH and (key := key_of(text))
    ]


def _is_echo(heading: Heading, keys: list[str]) -> bool:
    """Whether a declared title repeats the heading, or the heading a declared title."""
    padded = f" {heading.key} "
    return any(
        (padded in key and (len(padded) * 4 > len(key) or key.startswith(padded)))
        or (key in padded and len(key) * 3 > len(padded))
        for key in keys
    )


def _share(heading: Heading, keys: list[str]) -> int:
    """Titles mostly begin with the page's own heading and end with the site's name."""
    padded = f" {heading.key} "
    repeats = sum(padded in key or key in padded for key in keys)
    begins = any(key.startswith(padded) for key in keys)
    return len(padded) + 25 * repeats + 15 * begins + 15 * (heading.element.tag == "h1")


def _is_logo(element: HtmlElement, markup: Markup) -> bool:
    around = (element, *islice(element.iterancestors(), 2))
    links = (*islice(element.iter("a"), 1), *(node for node in around if node.tag == "a"))
    if any(
        link.get("href", "#")[:1] not in "#" and is_home_page(markup.absolute(link.get("href")) or "")
        for link in links
    ):
        return True
    return (
        any("logo" in roles_of(node) for node in around[:2] if node.tag != "body")
        and len(text_of(element)) < 60
    )


def _is_aside(element: HtmlElement) -> bool:
    return any(
        node.tag in ("nav", "aside", "footer", "noscript")
        or not roles_of(node).isdisjoint(("foreign", "furniture"))
        for node in (element, *islice(element.iterancestors(), 3))
        if node.tag not in ("body", "html")
    )
