"""A file of records, read one at a time. Each is parsed alone, so damage costs only its own record."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import IO, Literal, NamedTuple

from lxml import etree

from mappings.marc.reading.charsets import decoder_for
from mappings.marc.reading.syntaxes import from_irbis, from_iso2709, from_xml
from mappings.original import Original

Syntax = Literal["iso2709", "xml", "irbis"]

# A record in XML or in text has no limit of its own.
LARGEST_RECORD = 4 * 2**20
_BLOCK = 2**16
# What editors and transfers in text mode leave between and after records.
_PADDING = b"\r\n\x1a\x00\t "
_LEADER = re.compile(rb"(?=(\d{5})[ -~]{7}\d{5}[ -~]{7}[0-9A-Za-z]{3}\d{9})")
_DIRECTORY_END = re.compile(rb"\d{24}\x1e")
_IRBIS_START = re.compile(rb"(?m)^[ \t]*#(?:200|46[13]|951)(?:/\d+)?:.*\^[A-Za-z]")
_IRBIS_END = re.compile(rb"(?<![^\r\n])[ \t]*\*{5,}[ \t]*(?=[\r\n])")
_MARC_XML = re.compile(
    rb"<(?:\w+:)?(?:leader>|(?:control|data)field\s)|<(?:\w+:)?collection\s[^<>]*(?:MARC21/slim|marcxchange)"
)
_HTML = re.compile(rb"(?i)<(?:!doctype html|html)[\s>]")
_XML_ENCODING = re.compile(rb"""<\?xml[^<>]*encoding=["']([\w-]+)""")
_XML_START = re.compile(rb"<(?:\w+:)?record(?:\s[^<>]*)?>")
_XML_END = re.compile(rb"</(?:\w+:)?record\s*>")
_XML_PREFIX = re.compile(r"(?<=<)(/?)\w+:")
_XML_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#(?:x0*1[\da-fA-F]|0*(?:2\d|3[01]));")
_NUMBER = re.compile(
    rb"""^\d{5}.{19}001\d+\x1e([ -~]{1,60})\x1e|tag=["']001["']>([ -;=-~]{1,60})<|#903: ([ -~]{1,60})[\r\n]"""
)


class Damage(NamedTuple):
    place: str
    reason: str


def syntax_of(start: bytes) -> Syntax | None:
    """None when the start of a file is not that of MARC records."""
    start = next(_in_utf8([start[: len(start) // 2 * 2]])).lstrip(_PADDING)
    if start.startswith(b"<"):
        return "xml" if _MARC_XML.search(start) and not _HTML.search(start) else None
    if _LEADER.match(start) or _DIRECTORY_END.search(start):
        return "iso2709"
    return "irbis" if _IRBIS_START.search(start.replace(b"\r", b"\n")) else None


def read_originals(stream: IO[bytes]) -> Iterator[Original | Damage]:
    start = stream.read(_BLOCK)
    blocks = _in_utf8(chain([start], iter(partial(stream.read, _BLOCK), b"")))
    parse: Callable[[bytes], Original]
    match syntax_of(start):
        case "xml":
            records, parse = _xml_records(blocks), partial(_parse_xml, encoding=_declared_encoding(start))
        case "irbis":
            records, parse = _irbis_records(blocks), lambda data: from_irbis(decoder_for(data)(data))
        case _:
            records, parse = _iso_records(blocks), from_iso2709
    for position, data in enumerate(records, 1):
        try:
            if len(data) > LARGEST_RECORD:
                raise ValueError(f"it is larger than {LARGEST_RECORD // 2**20} MB")
            yield parse(data)
        except ValueError as error:
            number = found[found.lastindex or 0].decode() if (found := _NUMBER.search(data)) else ""
            yield Damage(place_of(position, number), str(error))


def place_of(position: int, number: str) -> str:
    return f"record {position} ({number[:60]})" if number else f"record {position}"


def _in_utf8(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Recodes UTF-16, so that the end of a record is the same bytes in every file."""
    rest = iter(blocks)
    first = next(rest, b"")
    if not (encoding := _wide_encoding(first)):
        yield from chain([first.removeprefix(codecs.BOM_UTF8)], rest)
        return
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    yield from (decoder.decode(block).encode() for block in chain([first], rest))


def _wide_encoding(start: bytes) -> str | None:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-32" if start.startswith(codecs.BOM_UTF32_LE) else "utf-16"
    if re.match(rb"(?:[^\0]\0){3}", start):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(?:\0[^\0]){3}", start) else None


def _split(blocks: Iterable[bytes], end: re.Pattern[bytes]) -> Iterator[bytes]:
    """The pieces with their ends, then what follows the last end."""
    rest = b""
    for block in blocks:
        # An end may lie across two blocks.
        rest, start, unseen = rest + block, 0, max(0, len(rest) - 100)
        for found in end.finditer(rest, unseen):
            yield rest[start : found.end()]
            start = found.end()
        rest = rest[start:]
        if len(rest) > LARGEST_RECORD + _BLOCK:
            rest = rest[:LARGEST_RECORD] + rest[-100:]
    yield rest


def _iso_records(blocks: Iterable[bytes]) -> Iterator[bytes]:
    for piece in _split(blocks, re.compile(b"\x1d")):
        data = piece.removeprefix(codecs.BOM_UTF8).strip(_PADDING)
        # A record that was cut short has lost its terminator, and the next one follows at once.
        if data[:5] != b"%05d" % len(data):
            whole = (one.start() for one in _LEADER.finditer(data) if one.start() + int(one[1]) == len(data))
            if start := next(whole, 0):
                yield data[:start]
                data = data[start:]
        if data:
            yield data


def _irbis_records(blocks: Iterable[bytes]) -> Iterator[bytes]:
    pieces = _split(chain((block.replace(b"\x1a", b"") for block in blocks), [b"\n"]), _IRBIS_END)
    return (data for piece in pieces if (data := _IRBIS_END.sub(b"", piece + b"\n")).strip(_PADDING))


def _xml_records(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """What follows each opening tag. OAI-PMH and SRU have a `record` of their own around the MARC one."""
    for piece in _split(blocks, _XML_END):
        yield from filter(_MARC_XML.search, _XML_START.split(piece)[1:])


def _declared_encoding(start: bytes) -> str | None:
    """Only a code page is believed: editors save in another encoding and leave `UTF-8` standing."""
    found = _XML_ENCODING.search(start[:200])
    try:
        name = codecs.lookup(found[1].decode()).name if found else ""
    except LookupError:
        return None
    return name if name.startswith(("cp", "iso8859", "koi8")) else None


def _parse_xml(data: bytes, encoding: str | None) -> Original:
    is_utf8 = data.decode(errors="ignore").encode() == data
    text = data.decode(encoding, "replace") if encoding and not is_utf8 else decoder_for(data)(data)
    text = _XML_PREFIX.sub(r"\1", _XML_FORBIDDEN.sub("", text))
    try:
        return from_xml(etree.fromstring(f"<record>{text}"))
    except etree.XMLSyntaxError:
        raise ValueError("it is not well-formed XML") from None
