"""OpenGraph, through extruct."""

from collections.abc import Iterator
from typing import NamedTuple

from lxml.etree import Element, ElementTree

from harvester.extractors.markup import Markup, Tag
from harvester.extractors.tables import table
from harvester.extractors.vocabularies.flat import statements
from mappings.model import Statement


def read(markup: Markup) -> Iterator[Statement]:
    rows = table("vocabularies")["opengraph"]
    # extruct sees only `property=` in the head; many pages write `name=`, or close the head early.
    strays = {key: markup.contents[key] for key in rows["tags"] if key in markup.contents}
    if not strays:
        return
    from extruct.opengraph import OpenGraphExtractor

    proper: dict[str, list[Tag]] = {}
    extract = OpenGraphExtractor().extract_items
    for block in (block for head in markup.elements["head"] for block in extract(_Head(head))):
        for name, content in block["properties"]:
            if content.strip():
                proper.setdefault(name, []).append(Tag(name, name, content.strip(), None, None))
    for found in statements(strays | proper, rows, "opengraph"):
        # By the standard an author is the address of a profile, which names no one.
        if not (found.element == "creator" and "/" in found.value):
            yield found


class _Head(NamedTuple):
    """Stands for the document, the whole of which extruct would search twice to find its head."""

    head: Element

    def xpath(self, path: str) -> object:
        return ElementTree(self.head).xpath(path)
