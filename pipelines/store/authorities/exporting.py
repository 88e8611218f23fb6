"""The authority file as a stream of bytes."""

import codecs
from collections.abc import Callable, Iterator
from functools import partial

from mappings.authority.irbis import record_text
from mappings.errors import HarvesterError
from mappings.marc.charset import encodable
from pipelines.store.authorities import file
from pipelines.store.connection import Store

# The store's fact that holds the line end of the last IRBIS file, so that an export compares equal to it.
LINE_END = "irbis_line_end"

Warn = Callable[[str], None]


def export(store: Store, name: str, encoding: str = "utf-8", warn: Warn = lambda _: None) -> Iterator[bytes]:
    """`warn` hears of each record that is changed to fit. A wrong format or encoding raises at once."""
    if name not in _FORMATS:
        raise HarvesterError(f'"{name}" is no format of authority records; try {", ".join(_FORMATS)}')
    writer, encodings = _FORMATS[name]
    try:
        return writer(store, encodings[encodings.index(codecs.lookup(encoding).name)], warn)
    except (LookupError, ValueError):
        raise HarvesterError(
            f'{name} cannot be written in "{encoding}"; try {" or ".join(encodings)}'
        ) from None


def _unimarc(store: Store, encoding: str, warn: Warn) -> Iterator[bytes]:
    from mappings.authority.unimarc import Life, marc_record
    from mappings.marc.iso2709 import write_record

    for held in file.every(store):
        life = Life(held.entered, held.changed, held.revision > 1)
        record = marc_record(
            held.authority, life, store.cataloguing.agency, encoding, partial(file.heading_of, store)
        )
        for warning in record.warnings:
            warn(warning)
        yield write_record(record)


def _irbis(store: Store, encoding: str, warn: Warn) -> Iterator[bytes]:
    line_end = store.fact(LINE_END) or "\r\n"
    for held in file.every(store):
        text = record_text(held.authority)
        if (written := encodable(text, encoding)) != text:
            warn(f"record {held.authority.id}: characters that {encoding} lacks are replaced")
        yield written.replace("\n", line_end).encode(encoding)


def _turtle(store: Store, encoding: str, warn: Warn) -> Iterator[bytes]:
    from mappings.authority.skos import write_turtle

    yield from write_turtle((held.authority for held in file.every(store)), store.cataloguing)


_FORMATS = {
    "unimarc": (_unimarc, ("utf-8", "cp1251")),
    "irbis": (_irbis, ("utf-8", "cp1251")),
    "turtle": (_turtle, ("utf-8",)),
}
