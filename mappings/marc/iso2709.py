"""The exchange format of MARC records, through pymarc."""

from mappings.errors import HarvesterError
from mappings.marc.fields import Field, MarcRecord

FIELD_LIMIT = 9_999
RECORD_LIMIT = 99_999
# The leader, and the terminators of the directory and the record.
RECORD_FRAME = 26
DIRECTORY_ENTRY = 12


def write_record(record: MarcRecord) -> bytes:
    """The leader is written as given, but for its lengths. The text must be one that the encoding holds."""
    import pymarc

    written = pymarc.Record(to_unicode=False)
    written.leader = pymarc.Leader(record.leader)
    for field in record.fields:
        raw = pymarc.RawField(field.tag, pymarc.Indicators(*field.indicators))
        raw.data = field.data.encode(record.encoding)  # type: ignore[assignment]
        raw.subfields = [
            pymarc.Subfield(code, text.encode(record.encoding))  # type: ignore[arg-type]
            for code, text in field.subfields
        ]
        written.fields.append(raw)
    data = written.as_marc()
    # pymarc checks no length, and writes a record that nothing can read.
    for field in record.fields if len(data) > FIELD_LIMIT else ():
        if field.size(record.encoding) > FIELD_LIMIT:
            raise HarvesterError(f"field {field.tag} is over {FIELD_LIMIT:,} bytes; shorten it")
    if len(data) > RECORD_LIMIT:
        raise HarvesterError(f"the record is over {RECORD_LIMIT:,} bytes; remove some of its fields")
    return data


def measured_leader(record: MarcRecord) -> str:
    """The leader as `write_record` writes it."""
    base = RECORD_FRAME - 1 + DIRECTORY_ENTRY * len(record.fields)
    length = base + 1 + sum(field.size(record.encoding) for field in record.fields)
    return f"{length:05}{record.leader[5:12]}{base:05}{record.leader[17:]}"


def read_record(data: bytes, encoding: str = "utf-8") -> MarcRecord:
    """One record with its terminator. Raises ValueError, with the cause, for one that is damaged."""
    if not (data[:5].isdigit() and data[12:17].isdigit() and data[:24].isascii() and len(data) > 24):
        raise ValueError("it does not begin with a leader")
    if int(data[:5]) != len(data):
        raise ValueError(f"its leader says {int(data[:5]):,} bytes, but it has {len(data):,}")
    base = int(data[12:17])
    if data[base - 1 : base] != b"\x1e" or (base - 25) % DIRECTORY_ENTRY:
        raise ValueError("its directory does not end where the leader says")
    entries = (data[at : at + DIRECTORY_ENTRY] for at in range(24, base - 1, DIRECTORY_ENTRY))
    fields = [_read_field(entry, data[base:], encoding) for entry in entries]
    return MarcRecord(data[:24].decode(), fields, encoding)


def _read_field(entry: bytes, body: bytes, encoding: str) -> Field:
    """pymarc's reader mends or passes over what a check must report."""
    if not (entry[:3].isalnum() and entry[3:].isdigit()):
        raise ValueError("its directory is damaged")
    tag, length, start = entry[:3].decode(), int(entry[3:7]), int(entry[7:])
    content = body[start : start + length]
    if not content.endswith(b"\x1e") or b"\x1e" in content[:-1]:
        raise ValueError(f"field {tag} does not end where the directory says")
    try:
        text = content[:-1].decode(encoding)
    except UnicodeDecodeError:
        raise ValueError(f"field {tag} is not in {encoding.upper()}, which the record declares") from None
    if Field(tag).is_control:
        return Field(tag, data=text)
    indicators, *subfields = text.split("\x1f")
    return Field(tag, indicators, tuple((subfield[:1], subfield[1:]) for subfield in subfields))
