"""OpenGraph, through extruct."""

from collections.abc import Iterator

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
    for block in OpenGraphExtractor().extract_items(markup.root):
        for name, content in block["properties"]:
            if content.strip():
                proper.setdefault(name, []).append(Tag(name, name, content.strip(), None, None))
    for found in statements(strays | proper, rows, "opengraph"):
        # By the standard an author is the address of a profile, which names no one.
        if not (found.element == "creator" and "/" in found.value):
            yield found
