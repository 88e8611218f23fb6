"""The UNIMARC and MARC 21 exports."""

from collections.abc import Iterable, Iterator

from mappings.cataloguing import Cataloguing
from mappings.exports.collection import xml_collection
from mappings.marc.iso2709 import write_record
from mappings.marc.marc21 import marc21_record
from mappings.marc.unimarc import unimarc_record
from mappings.marc.views import MARCXCHANGE, MARCXML, marcxchange_element, marcxml_element, record_lines
from mappings.model import Record


def write_unimarc(records: Iterable[Record], cataloguing: Cataloguing, encoding: str) -> Iterator[bytes]:
    return (write_record(unimarc_record(record, cataloguing, encoding)) for record in records)


def write_unimarc_text(records: Iterable[Record], cataloguing: Cataloguing, encoding: str) -> Iterator[bytes]:
    for record in records:
        lines = record_lines(unimarc_record(record, cataloguing, encoding))
        yield "\n".join([*lines, "\n"]).encode(encoding)


def write_marcxchange(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    elements = (marcxchange_element(unimarc_record(record, cataloguing)) for record in records)
    return xml_collection(elements, MARCXCHANGE)


def write_marc21(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    return (write_record(marc21_record(record, cataloguing)) for record in records)


def write_marcxml(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    return xml_collection(
        (marcxml_element(marc21_record(record, cataloguing)) for record in records), MARCXML
    )
