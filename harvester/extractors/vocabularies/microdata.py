"""extruct's microdata reader, held to the properties that a record can use."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import count, islice
from typing import Any

from extruct.w3cmicrodata import MicrodataExtractor
from lxml.etree import Element

from harvester.extractors.markup import text_of
from harvester.extractors.tables import table

_MAX_PROPERTIES = 200
_MAX_TEXT = 3000
_ADDRESSES = ("url", "sameAs", "license")


def items_of(scopes: list[Element], base: str) -> list[dict[str, Any]]:
    """The items of these elements, in the shape that JSON-LD would give them."""
    numbers: dict[Element, int] = defaultdict(count().__next__)
    try:
        items = [_Extractor()._extract_item(scope, set(), base, numbers) for scope in scopes]
    except (ValueError, RecursionError):
        return []
    return [_flattened(item) for item in items if "properties" in item]


class _Extractor(MicrodataExtractor):  # type: ignore[misc]
    """As it comes, it copies and cleans the text of every property, an article's whole body among them."""

    def _xp_prop(self, scope: Element) -> Iterator[Element]:
        for node in islice(scope.iterfind(".//*[@itemprop]"), _MAX_PROPERTIES):
            if not _wanted().isdisjoint(node.get("itemprop", "").split()) and _scope_of(node) is scope:
                yield node

    def _extract_property_value(self, node: Element, *rest: Any, **named: Any) -> Any:
        # By the standard a link's value is its address, but pages mark a linked name that way.
        is_text = node.tag in ("a", "time") and not node.get("datetime") and node.get("itemscope") is None
        if is_text and node.get("itemprop") not in _ADDRESSES:
            return node.get("content") or text_of(node)
        return super()._extract_property_value(node, *rest, **named)

    def _extract_textContent(self, node: Element) -> str:  # noqa: N802
        return text_of(node, _MAX_TEXT)


@cache
def _wanted() -> frozenset[str]:
    names = table("vocabularies")["schema"]
    return frozenset({*names["tags"], *names["host"], *_ADDRESSES, "isPartOf", "givenName", "familyName"})


def _scope_of(node: Element) -> Element | None:
    return next((above for above in node.iterancestors() if above.get("itemscope") is not None), None)


def _flattened(value: Any) -> Any:
    if isinstance(value, list):
        return [_flattened(part) for part in value]
    if not isinstance(value, dict):
        return value
    properties = value.get("properties") or {"name": value.get("value")}
    return {"@type": value.get("type"), **{name: _flattened(part) for name, part in properties.items()}}
