"""Which heading is the page's own, and which name the site."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from lxml import etree
from lxml.etree import Element

from harvester.extractors.markup import Markup, text_of
from harvester.extractors.visible.roles import roles_of
from mappings.addresses import is_home_page
from mappings.model import Statement
from pipelines.choose.wording import Site, key_of

_MAX_LENGTH = 400
_LONGEST_LOGO = 80
_MAX_HEADINGS = {"h1": 12, "h2": 25, "h3": 12}
_MOST_FIRSTS = 8
_STYLED = etree.XPath(
    "//*[self::div or self::span or self::td or self::p or self::h4]"
    "/@class[contains(., 'itle') or contains(., 'itel') or contains(., 'head') or contains(., 'Head')]/.."
)


class Heading(NamedTuple):
    element: Element
    text: str
    key: str
    is_section: bool = False
    """One of many of the first rank, as a long document has them."""

    @property
    def statement(self) -> Statement:
        tag = self.element.tag if self.element.tag in _MAX_HEADINGS and not self.is_section else "heading"
        return Statement("title", self.text, "text", tag=tag)


class Headings(NamedTuple):
    own: list[Heading]
    """Those that may be the title, the likeliest first."""
    logos: list[str]
    """Those that name the site."""

    @property
    def main(self) -> Element | None:
        """Where the text begins. A lesser heading that a first-rank one contains is a link to it."""
        firsts = (one for one in self.own if one.element.tag == "h1" and self.own[0].key in one.key)
        return next((one.element for one in (*firsts, *self.own)), None)


def headings_of(markup: Markup, titles: list[Statement], site: Site) -> Headings:
    keys = [f" {key_of(title.value)} " for title in titles]
    found = _ranked(markup, "h1")
    # Dublin Core and the window's title may be the template's, and then so is a heading that repeats them.
    certain = {key_of(title.value) for title in titles if title.origin not in ("dc", "html")}
    if not any(one.key in certain and not site.is_named(one.key) for one in found):
        found += (*_ranked(markup, "h2"), *_ranked(markup, "h3"))
    echoes = [one for one in found if _is_echo(one, keys)]
    firsts = [one for one in found if one.element.tag == "h1"][:4]
    logos = {one.key: one.text for one in (*echoes, *firsts) if _is_logo(one.element, markup)}

    def own(headings: Iterable[Heading]) -> Iterator[Heading]:
        return (one for one in headings if one.key not in logos and not site.is_named(one.key))

    echoes, firsts = list(own(echoes)), [one for one in own(firsts) if not _is_aside(one.element)]
    if len(markup.elements["h1"]) > _MOST_FIRSTS:
        firsts = [one._replace(is_section=True) for one in firsts]
    if not echoes and not firsts:
        echoes = [one for one in own(_headings(_STYLED(markup.root)[:40])) if _is_echo(one, keys)]
        found += _headings(islice(filter(_is_enlarged, islice(markup.root.iter("font", "big", "b"), 50)), 3))
    echoes.sort(key=lambda one: -_weight(one, keys))
    # A lesser heading is the title of a page whose other titles all turn out to be the site's.
    lesser = (one for one in own(found) if one.element.tag != "h1" and not _is_aside(one.element))
    likely: dict[str, Heading] = {}
    for one in (*echoes[:2], *firsts[:2], *islice(lesser, 1)):
        likely.setdefault(one.key, one)
    return Headings(list(likely.values()), list(logos.values()))


def _ranked(markup: Markup, tag: str) -> list[Heading]:
    return _headings(markup.elements[tag][: _MAX_HEADINGS[tag]])


def _headings(elements: Iterable[Element]) -> list[Heading]:
    texts = ((element, _heading_text(element)) for element in elements)
    return [
        Heading(one, text, key) for one, text in texts if len(text) < _MAX_LENGTH and (key := key_of(text))
    ]


def _is_enlarged(element: Element) -> bool:
    """A page made by hand sets its heading in a large font, or bold and centred."""
    if element.tag != "b":
        return element.tag == "big" or element.get("size") in ("4", "5", "6", "7", "+2", "+3", "+4")
    above = islice(element.iterancestors(), 3)
    return any(node.tag == "center" or node.get("align", "").lower() == "center" for node in above)


def _heading_text(element: Element) -> str:
    """Without the topic line, the date, the label or the subtitle that a heading may hold beside its text."""
    text = text_of(element, _MAX_LENGTH)
    for part in islice(element.iterdescendants(), 8):
        roles = roles_of(part)
        if part.tag in ("time", "small") or not roles.isdisjoint(("kicker", "date", "subtitle")):
            aside = text_of(part, _MAX_LENGTH)
            rest = text.removeprefix(aside).lstrip(" :–-")
            text = (
                rest if rest != text or "kicker" in roles else text.removesuffix(aside).rstrip(" :–-")
            ) or text
    return text.rstrip(" ¶")


def _is_echo(heading: Heading, keys: list[str]) -> bool:
    """Whether a declared title repeats the heading, or a first-rank heading a declared title."""
    padded = f" {heading.key} "
    return any(
        (padded in key and (len(padded) * 4 > len(key) or key.startswith(padded)))
        or (key in padded and len(key) * 3 > len(padded) and heading.element.tag == "h1")
        for key in keys
    )


def _weight(heading: Heading, keys: list[str]) -> int:
    """Titles mostly begin with the page's own heading and end with the site's name."""
    padded = f" {heading.key} "
    repeats = sum(padded in key or key in padded for key in keys)
    begins = any(key.startswith(padded) for key in keys)
    is_first_rank = heading.element.tag == "h1"
    return len(padded) + 25 * repeats + 15 * begins + 30 * is_first_rank - 20 * _is_aside(heading.element)


def _is_logo(element: Element, markup: Markup) -> bool:
    around = (element, *islice(element.iterancestors(), 2))
    links = (*islice(element.iter("a"), 1), *(node for node in around if node.tag == "a"))
    hrefs = (href for link in links if (href := link.get("href", "").partition("#")[0].strip()))
    if any(is_home_page(markup.absolute(href) or "") for href in hrefs):
        return True
    is_marked = any("logo" in roles_of(node) for node in around[:2] if node.tag != "body")
    return is_marked and len(text_of(element)) < _LONGEST_LOGO


def _is_aside(element: Element) -> bool:
    return any(
        node.tag in ("nav", "aside", "footer", "noscript")
        or not roles_of(node).isdisjoint(("foreign", "furniture"))
        for node in (element, *islice(element.iterancestors(), 3))
        if node.tag not in ("body", "html")
    )
