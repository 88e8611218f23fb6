"""The values that a source's settings dictate."""

from collections.abc import Iterator
from functools import lru_cache

from cssselect.parser import Function
from cssselect.xpath import XPathExpr
from lxml.cssselect import CSSSelector, LxmlHTMLTranslator
from lxml.etree import Element

from harvester.config.sources import SourceSettings, element_named
from harvester.extractors.markup import Markup, text_of
from mappings.model import Statement
from mappings.selectors import Selector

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
        for value in values_at(markup, selector, element):
            yield Statement(element, value, "settings", qualifier, tag=selector)


def values_at(markup: Markup, selector: str, element: str) -> list[str]:
    find, parsed = _compiled(selector)
    values = (_value(node, element, markup) for node in find(markup.root)[:MAX_MATCHES])
    return [part for value in values if value and (part := parsed.part_of(value))]


class _Translator(LxmlHTMLTranslator):
    def xpath_contains_function(self, xpath: XPathExpr, function: Function) -> XPathExpr:
        """Blind to case, like lxml's own, whose extension function libxml2 sometimes fails to find."""
        text = str(function.arguments[0].value).lower()
        small = "".join(letter for letter in dict.fromkeys(text) if len(letter.upper()) == 1)
        folded = f"translate(., {self.xpath_literal(small.upper())}, {self.xpath_literal(small)})"
        return xpath.add_condition(f"contains({folded}, {self.xpath_literal(text)})")


@lru_cache(maxsize=1024)
def _compiled(selector: str) -> tuple[CSSSelector, Selector]:
    parsed = Selector.parse(selector)
    return CSSSelector(parsed.css, translator=_Translator()), parsed


def _value(node: Element, element: str, markup: Markup) -> str | None:
    href = node.get("href")
    if href and (element in _ADDRESS_ELEMENTS or node.tag == "link"):
        return markup.absolute(href)
    return (node.get("content") or node.get("datetime") or "").strip() or text_of(node, 20_000)
