"""FictionBook, also alone in a ZIP archive."""

import re
from collections.abc import Iterator
from itertools import islice

from lxml import etree

from harvester.extractors.documents.archive import Archive
from harvester.extractors.documents.contents import MOST_LINES, PART_BYTES, Contents, UnreadableError
from harvester.extractors.encoding import decode
from harvester.extractors.tables import table, target
from harvester.extractors.xmltree import parse_xml, text_of
from mappings.model import Statement

_DECLARATION = re.compile(r"<\?xml[^<>]*>")


def read(body: bytes, max_bytes: int) -> Contents:
    if body.startswith(b"PK"):
        archive = Archive(body, max_bytes)
        body = archive.start_of(next(name for name in archive.names if name.lower().endswith(".fb2")))
    # Converters declare one encoding and write another.
    book = parse_xml(_DECLARATION.sub("", decode(body[:PART_BYTES]), 1).encode(errors="replace"))
    if (description := book.find("{*}description")) is None:
        raise UnreadableError("has no description")
    paragraphs = islice(book.iterfind("{*}body//{*}p"), MOST_LINES)
    return Contents(list(_statements(description)), text=" ".join(map(text_of, paragraphs)))


def _statements(description: etree._Element) -> Iterator[Statement]:
    for path, goal in table("documents")["fb2"].items():
        for element in description.iterfind("/".join(f"{{*}}{step}" for step in path.split("/"))):
            found = target(goal).statement(element.get("value") or _words(element), "fb2", path)
            if found.element in ("creator", "contributor"):
                yield _person(found, element)
            elif found.qualifier == "series":
                yield found._replace(value=element.get("name", ""))
                yield found._replace(qualifier="seriesNumber", value=element.get("number", "").lstrip("0"))
            else:
                yield found


def _person(found: Statement, element: etree._Element) -> Statement:
    family, first, middle, nickname = (
        text_of(element.find(f"{{*}}{name}"))
        for name in ("last-name", "first-name", "middle-name", "nickname")
    )
    given = f"{first} {middle}".strip()
    if family and given:
        return found._replace(value=f"{family}, {given}", kind="person")
    return found._replace(value=family or given or nickname)


def _words(element: etree._Element) -> str:
    return " ".join(map(text_of, element)) if element.find("{*}p") is not None else text_of(element)
