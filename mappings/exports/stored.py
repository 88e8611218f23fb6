"""UNIMARC in ISO 2709, which is most often the stored form. The crosswalk is loaded only if it is not."""

from collections.abc import Iterable, Iterator

from mappings.cataloguing import Cataloguing
from mappings.exports import OnReplaced
from mappings.model import Record


def write_unimarc(
    records: Iterable[Record | bytes], cataloguing: Cataloguing, encoding: str, on_replaced: OnReplaced
) -> Iterator[bytes]:
    for record in records:
        if isinstance(record, bytes):
            yield record
        else:
            from mappings.exports.marc import unimarc_afresh

            yield unimarc_afresh(record, cataloguing, encoding, on_replaced)
