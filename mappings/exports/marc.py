"""The exports in UNIMARC, MARC 21 and IRBIS's text. Bytes among the records are their stored UNIMARC."""

from collections.abc import Iterable, Iterator

from mappings.cataloguing import Cataloguing
from mappings.exports import OnReplaced
from mappings.exports.collection import xml_collection
from mappings.marc.fields import MarcRecord
from mappings.marc.irbis import irbis_record, irbis_text
from mappings.marc.iso2709 import read_record, write_record
from mappings.marc.marc21 import marc21_record
from mappings.marc.unimarc import unimarc_record
from mappings.marc.views import MARCXCHANGE, MARCXML, marcxchange_element, marcxml_element, record_lines
from mappings.model import Record


def unimarc_of(record: Record | bytes, cataloguing: Cataloguing, encoding: str = "utf-8") -> MarcRecord:
    return read_record(record) if isinstance(record, bytes) else unimarc_record(record, cataloguing, encoding)


def unimarc_afresh(record: Record, cataloguing: Cataloguing, encoding: str, on_replaced: OnReplaced) -> bytes:
    return write_record(_noted(unimarc_record(record, cataloguing, encoding), on_replaced))


def write_unimarc_text(
    records: Iterable[Record | bytes], cataloguing: Cataloguing, encoding: str, on_replaced: OnReplaced
) -> Iterator[bytes]:
    for record in records:
        lines = record_lines(_noted(unimarc_of(record, cataloguing, encoding), on_replaced))
        yield "\n".join([*lines, "\n"]).encode(encoding)


def write_marcxchange(records: Iterable[Record | bytes], cataloguing: Cataloguing) -> Iterator[bytes]:
    elements = (marcxchange_element(unimarc_of(record, cataloguing)) for record in records)
    return xml_collection(elements, MARCXCHANGE)


def write_marc21(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    return (write_record(marc21_record(record, cataloguing)) for record in records)


def write_marcxml(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    return xml_collection(
        (marcxml_element(marc21_record(record, cataloguing)) for record in records), MARCXML
    )


def write_irbis(
    records: Iterable[Record], cataloguing: Cataloguing, encoding: str, on_replaced: OnReplaced
) -> Iterator[bytes]:
    for record in records:
        yield irbis_text(_noted(irbis_record(record, cataloguing, encoding), on_replaced)).encode(encoding)


def _noted(built: MarcRecord, on_replaced: OnReplaced) -> MarcRecord:
    if built.replaced:
        on_replaced()
    return built
