"""MARC records as a library's system writes them, from lines such as `200 1#$aTitle`."""

from html import escape
from io import BytesIO

from mappings.marc.fields import Field, MarcRecord
from mappings.marc.iso2709 import write_record
from mappings.marc.reading.crosswalk import describe_original
from mappings.marc.reading.files import read_originals

UNIMARC = "00000nam  2200000   450 "
MARC21 = "00000nam a2200000 i 4500"


def field(line):
    if line < "010":
        return Field(line[:3], data=line[4:])
    subfields = tuple((part[0], part[1:]) for part in line[6:].split("$")[1:])
    return Field(line[:3], line[4:6].replace("#", " "), subfields)


def line_of(field):
    subfields = "".join(f"${code}{text}" for code, text in field.subfields)
    return f"{field.tag} {field.data or field.indicators.replace(' ', '#') + subfields}"


def iso(*lines, leader=UNIMARC, encoding="utf-8"):
    return write_record(MarcRecord(leader, list(map(field, lines)), encoding))


def xml(*lines, leader=UNIMARC):
    def element(one):
        if one.is_control:
            return f'<m:controlfield tag="{one.tag}">{one.data}</m:controlfield>'
        parts = "".join(
            f'<m:subfield code="{code}">{escape(text)}</m:subfield>' for code, text in one.subfields
        )
        first, second = one.indicators
        return f'<m:datafield tag="{one.tag}" ind1="{first}" ind2="{second}">{parts}</m:datafield>'

    return (
        f"<m:record><m:leader>{leader}</m:leader>{''.join(element(field(line)) for line in lines)}</m:record>"
    )


def collection(*records):
    return f'<m:collection xmlns:m="http://www.loc.gov/MARC21/slim">{"".join(records)}</m:collection>'


def originals(data):
    return list(read_originals(BytesIO(data)))


def described(data):
    (original,) = originals(data)
    return describe_original(original, "file")
