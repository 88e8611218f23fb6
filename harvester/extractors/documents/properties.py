"""From a document's named properties to statements."""

from collections.abc import Iterable, Iterator

from lxml import etree

from harvester.extractors.tables import table, target
from harvester.extractors.xmltree import name_of, text_of
from mappings.model import Statement


def statements_of(origin: str, properties: Iterable[tuple[str, str]]) -> Iterator[Statement]:
    goals = table("documents")["docx" if origin == "pptx" else origin]
    for name, value in properties:
        if name in goals:
            found = target(goals[name]).statement(value, origin, name)
            # When a file was made need not be when its work was published.
            yield found._replace(guess=found.qualifier in ("created", "modified"))


def properties_in(tree: etree._Element) -> Iterator[tuple[str, str]]:
    return ((name_of(element), text_of(element)) for element in tree.iter("{*}*") if not len(element))


def count_in(text: str | None) -> int | None:
    return int(text) if text and text.isdecimal() and len(text) < 7 else None
