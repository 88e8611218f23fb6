"""Word documents."""

from collections.abc import Iterator
from itertools import islice

from lxml import etree

from harvester.extractors.documents.archive import Archive
from harvester.extractors.documents.contents import MOST_LINES, Contents, Line
from harvester.extractors.documents.properties import count_in, properties_in, statements_of
from harvester.extractors.xmltree import name_of

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_USUAL_HALF_POINTS = 22


def read(body: bytes, max_bytes: int) -> Contents:
    archive = Archive(body, max_bytes)
    return Contents(
        statements=list(statements_of("docx", properties_in(archive.tree("docProps/core.xml")))),
        pages=count_in(archive.tree("docProps/app.xml").findtext("{*}Pages")),
        lines=list(
            islice(_lines(archive.tree("word/document.xml"), archive.tree("word/styles.xml")), MOST_LINES)
        ),
    )


def _lines(document: etree._Element, styles: etree._Element) -> Iterator[Line]:
    sizes = {style.get(f"{_WORD}styleId"): _size(style) for style in styles.iter("{*}style")}
    usual = _size(styles.find("{*}docDefaults")) or _USUAL_HALF_POINTS
    has_text = False
    for paragraph in document.iter("{*}p"):
        if has_text and paragraph.find(".//{*}lastRenderedPageBreak") is not None:
            return
        pieces = paragraph.iter("{*}t", "{*}br", "{*}tab")
        if text := "".join(piece.text or "" if name_of(piece) == "t" else " " for piece in pieces).strip():
            size = _size(paragraph.find("{*}r")) or sizes.get(_value(paragraph, "pStyle")) or usual
            has_text = True
            yield Line(text, size / 2)
        if has_text and any(mark.get(f"{_WORD}type") == "page" for mark in paragraph.iter("{*}br")):
            return


def _size(element: etree._Element | None) -> int | None:
    return None if element is None else count_in(_value(element, "sz"))


def _value(element: etree._Element, name: str) -> str:
    found = element.find(f".//{{*}}{name}")
    return "" if found is None else found.get(f"{_WORD}val", "")
