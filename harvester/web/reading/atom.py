"""New arrivals as an Atom feed (RFC 4287)."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from lxml import etree
from lxml.builder import ElementMaker

from harvester.web.visit import Visit
from mappings.addresses import is_web_url
from mappings.model import Record
from mappings.vocabulary.text import one_line
from pipelines.store.connection import timestamp

_NAMESPACE = "http://www.w3.org/2005/Atom"
_ATOM = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})


def atom_feed(visit: Visit, records: Sequence[Record], now: datetime) -> bytes:
    address = f"{visit.base_url}/new.atom"
    feed = _ATOM.feed(
        _ATOM.id(address),
        _ATOM.title(one_line(f"{visit.title}: {visit.gettext('New arrivals')}")),
        _ATOM.updated(timestamp(max((record.touched for record in records), default=now))),
        _ATOM.author(_ATOM.name(one_line(visit.settings.agency.name or visit.title))),
        _ATOM.link(rel="self", href=address),
        _ATOM.link(rel="alternate", type="text/html", href=f"{visit.base_url}/new"),
        *(_ATOM.entry(*_entry(visit, record)) for record in records),
    )
    return etree.tostring(feed, xml_declaration=True, encoding="utf-8", pretty_print=True)


def _entry(visit: Visit, record: Record) -> Iterator[etree._Element]:
    description, address = record.description, f"{visit.base_url}/records/{record.id}"
    yield _ATOM.id(address)
    yield _ATOM.title(one_line(description.title or description.url))
    yield _ATOM.link(rel="alternate", type="text/html", href=address)
    if is_web_url(description.url):
        yield _ATOM.link(rel="related", href=description.url)
    yield _ATOM.published(timestamp(record.entered))
    yield _ATOM.updated(timestamp(record.changed))
    yield from (_ATOM.author(_ATOM.name(one_line(name))) for name in description.creators)
    yield from (_ATOM.category(term=one_line(found.value)) for found in description.all("subject"))
    yield from (_ATOM.summary(one_line(found.value)) for found in description.all("description")[:1])
