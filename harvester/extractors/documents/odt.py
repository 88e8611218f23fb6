"""OpenDocument texts and presentations."""

import re
from collections.abc import Iterator
from itertools import islice

from lxml import etree

from harvester.extractors.documents.archive import Archive
from harvester.extractors.documents.contents import MOST_LINES, Contents, Line, UnreadableError
from harvester.extractors.documents.properties import count_in, properties_in, statements_of
from harvester.extractors.xmltree import name_of, text_of

_POINTS = re.compile(r"(\d{1,3}(?:\.\d+)?)pt")
_USUAL_POINTS = 12
_HEADING_POINTS = 16


def read(body: bytes, max_bytes: int) -> Contents:
    archive = Archive(body, max_bytes)
    if archive.tree("META-INF/manifest.xml").find(".//{*}encryption-data") is not None:
        raise UnreadableError("is encrypted")
    meta = archive.tree("meta.xml")
    return Contents(
        statements=list(statements_of("odt", properties_in(meta))),
        pages=count_in(_attribute(meta.find(".//{*}document-statistic"), "page-count")),
        lines=list(islice(_lines(archive.tree("content.xml"), archive.tree("styles.xml")), MOST_LINES)),
    )


def _lines(content: etree._Element, styles: etree._Element) -> Iterator[Line]:
    sizes: dict[str, float] = {}
    for style in (*styles.iter("{*}style"), *content.iter("{*}style")):
        points = _POINTS.fullmatch(_attribute(style.find("{*}text-properties"), "font-size"))
        inherited = sizes.get(_attribute(style, "parent-style-name"), 0)
        sizes[_attribute(style, "name")] = float(points[1]) if points else inherited
    for paragraph in content.iter("{*}p", "{*}h"):
        for space in paragraph.iter("{*}s", "{*}tab", "{*}line-break"):
            space.text = " "
        if text := text_of(paragraph):
            usual = _HEADING_POINTS if name_of(paragraph) == "h" else _USUAL_POINTS
            yield Line(text, sizes.get(_attribute(paragraph, "style-name")) or usual)


def _attribute(element: etree._Element | None, name: str) -> str:
    attributes = () if element is None else element.items()
    return next((value for key, value in attributes if key.endswith(f"}}{name}")), "")
