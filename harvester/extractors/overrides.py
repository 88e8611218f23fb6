"""The values that a source's settings dictate."""

from collections.abc import Iterator
from functools import lru_cache

from lxml.cssselect import CSSSelector
from lxml.etree import Element

from harvester.config.sources import SourceSettings, element_named
from harvester.extractors.markup import Markup, text_of
from mappings.model import Statement

MAX_MATCHES = 100
_ADDRESS_ELEMENTS = ("identifier", "relation", "source")


def constants(special: SourceSettings) -> Iterator[Statement]:
    for name, values in special.constant.items():
        element, qualifier = element_named(name)
        for value in [values] if isinstance(values, str) else values:
            yield Statement(element, value, "settings", qualifier, tag="constant")


def selected(markup: Markup, special: SourceSettings) -> Iterator[Statement]:
    """A selector that finds nothing on a page leaves the element to the other candidates."""
    for name, selector in special.select.items():
        element, qualifier = element_named(name)
        for node in _compiled(selector)(markup.root)[:MAX_MATCHES]:
            if value := _value(node, element, markup):
                yield Statement(element, value, "settings", qualifier, tag=selector)


@lru_cache(maxsize=1024)
def _compiled(selector: str) -> CSSSelector:
    return CSSSelector(selector, translator="html")


def _value(node: Element, element: str, markup: Markup) -> str | None:
    href = node.get("href")
    if href and (element in _ADDRESS_ELEMENTS or node.tag == "link"):
        return markup.absolute(href)
    return (node.get("content") or node.get("datetime") or "").strip() or text_of(node, 20_000)
