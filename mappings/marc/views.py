"""A MARC record as lines for people, and as XML."""

from typing import TYPE_CHECKING

from mappings.marc.fields import Field, MarcRecord
from mappings.marc.iso2709 import measured_leader

if TYPE_CHECKING:
    from lxml.etree import _Element

MARCXCHANGE = "info:lc/xmlns/marcxchange-v1"
MARCXML = "http://www.loc.gov/MARC21/slim"
_SCHEMAS = {
    MARCXCHANGE: "http://www.loc.gov/standards/iso25577/marcxchange-1-1.xsd",
    MARCXML: "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd",
}
XSI = "http://www.w3.org/2001/XMLSchema-instance"


def record_lines(record: MarcRecord) -> list[str]:
    """`200 1#$aTitle`, after the leader. A blank among codes is shown as `#`."""
    leader = measured_leader(record)
    is_unimarc = leader.endswith(" ")
    return [f"LDR {_blanks(leader)}", *(_line(field, is_unimarc) for field in record.fields)]


def marcxchange_element(record: MarcRecord) -> "_Element":
    return _element(record, MARCXCHANGE, format="UNIMARC", type="Bibliographic")


def marcxml_element(record: MarcRecord) -> "_Element":
    return _element(record, MARCXML, type="Bibliographic")


def _blanks(codes: str) -> str:
    return codes.replace(" ", "#")


def _line(field: Field, is_unimarc: bool) -> str:
    if field.is_control:
        return f"{field.tag} {_blanks(field.data) if field.tag > '005' else field.data}"
    subfields = (
        f"${code}{_blanks(text) if is_unimarc and _is_coded(field.tag, code) else text}"
        for code, text in field.subfields
    )
    return f"{field.tag} {_blanks(field.indicators)}{''.join(subfields)}"


def _is_coded(tag: str, code: str) -> bool:
    return tag[0] == "1" or (tag[0] == "4" and code == "1")


def _element(record: MarcRecord, namespace: str, **attributes: str) -> "_Element":
    from lxml.etree import Element, SubElement

    within = f"{{{namespace}}}"
    root = Element(f"{within}record", attributes, nsmap={None: namespace, "xsi": XSI})
    root.set(f"{{{XSI}}}schemaLocation", f"{namespace} {_SCHEMAS[namespace]}")
    SubElement(root, f"{within}leader").text = measured_leader(record)
    for field in record.fields:
        if field.is_control:
            SubElement(root, f"{within}controlfield", tag=field.tag).text = field.data
            continue
        first, second = field.indicators[0], field.indicators[1]
        parent = SubElement(root, f"{within}datafield", tag=field.tag, ind1=first, ind2=second)
        for code, text in field.subfields:
            SubElement(parent, f"{within}subfield", code=code).text = text
    return root
