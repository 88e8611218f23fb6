"""The UNIMARC and MARC 21 exports."""

from collections.abc import Iterable, Iterator

from mappings.cataloguing import Cataloguing
from mappings.exports import OnReplaced
from mappings.exports.collection import xml_collection
from mappings.marc.fields import MarcRecord
from mappings.marc.iso2709 import write_record
from mappings.marc.marc21 import marc21_record
from mappings.marc.unimarc import unimarc_record
from mappings.marc.views import MARCXCHANGE, MARCXML, marcxchange_element, marcxml_element, record_lines
from mappings.model import Record


def write_unimarc(
    records: Iterable[Record], cataloguing: Cataloguing, encoding: str, on_replaced: OnReplaced
) -> Iterator[bytes]:
    return map(write_record, _encoded(records, cataloguing, encoding, on_replaced))


def write_unimarc_text(
    records: Iterable[Record], cataloguing: Cataloguing, encoding: str, on_replaced: OnReplaced
) -> Iterator[bytes]:
    for built in _encoded(records, cataloguing, encoding, on_replaced):
        yield "\n".join([*record_lines(built), "\n"]).encode(encoding)


def write_marcxchange(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    elements = (marcxchange_element(unimarc_record(record, cataloguing)) for record in records)
    return xml_collection(elements, MARCXCHANGE)


def write_marc21(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    return (write_record(marc21_record(record, cataloguing)) for record in records)


def write_marcxml(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    return xml_collection(
        (marcxml_element(marc21_record(record, cataloguing)) for record in records), MARCXML
    )


def _encoded(
    records: Iterable[Record], cataloguing: Cataloguing, encoding: str, on_replaced: OnReplaced
) -> Iterator[MarcRecord]:
    for record in records:
        built = unimarc_record(record, cataloguing, encoding)
        if built.replaced:
            on_replaced()
        yield built
