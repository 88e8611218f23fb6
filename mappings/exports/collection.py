"""Many records in one XML document, written one at a time."""

from collections.abc import Iterable, Iterator

from lxml import etree


def xml_collection(elements: Iterable[etree._Element], namespace: str | None = None) -> Iterator[bytes]:
    declared = f' xmlns="{namespace}"' if namespace else ""
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<collection{declared}>\n'.encode()
    for element in elements:
        yield etree.tostring(element, encoding="utf-8", pretty_print=True)
    yield b"</collection>\n"
