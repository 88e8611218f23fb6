"""PowerPoint presentations."""

from collections.abc import Iterator

from lxml import etree

from harvester.extractors.documents.archive import Archive
from harvester.extractors.documents.contents import Contents, Line
from harvester.extractors.documents.properties import count_in, properties_in, statements_of

_TITLE_POINTS = 44
_USUAL_POINTS = 18


def read(body: bytes, max_bytes: int) -> Contents:
    archive = Archive(body, max_bytes)
    properties = dict(properties_in(archive.tree("docProps/core.xml")))
    # A presentation keeps the days of its template, which may be many years older.
    stale = ("created", "modified") if properties.get("revision") == "1" else ("created",)
    return Contents(
        statements=[one for one in statements_of("pptx", properties.items()) if one.qualifier not in stale],
        lines=list(_lines(archive.tree("ppt/slides/slide1.xml"))),
    )


def _lines(slide: etree._Element) -> Iterator[Line]:
    for shape in slide.iter("{*}sp"):
        is_title = any(mark.get("type") in ("title", "ctrTitle") for mark in shape.iter("{*}ph"))
        for paragraph in shape.iter("{*}p"):
            if text := "".join(piece.text or " " for piece in paragraph.iter("{*}t", "{*}br")).strip():
                sizes = (count_in(run.get("sz")) for run in paragraph.iter("{*}rPr"))
                points = next(filter(None, sizes), 100 * _USUAL_POINTS) / 100
                yield Line(text, _TITLE_POINTS if is_title else points)
