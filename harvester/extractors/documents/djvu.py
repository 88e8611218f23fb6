"""DjVu: the count of pages, and such properties as are not compressed. BZZ has no library in Python."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from harvester.extractors.documents.contents import PART_BYTES, Contents, UnreadableError
from harvester.extractors.documents.properties import statements_of

_MAGIC = b"AT&TFORM"
_FORM_HEADER = 12
_MOST_CHUNKS = 100_000
_PROPERTY = re.compile(rb'\((\w{1,30})\s{1,9}"((?:[^"\\]|\\.){0,2000})"')


def read(body: bytes, _max_bytes: int) -> Contents:
    if not body.startswith(_MAGIC):
        raise UnreadableError("is damaged")
    pages, annotations = 0, b""
    for name, content in islice(_chunks(memoryview(body)), _MOST_CHUNKS):
        pages += name == b"DJVU"
        if name in (b"ANTa", b"METa") and not annotations:
            annotations = bytes(content[:PART_BYTES]).partition(b"(metadata")[2]
    return Contents(list(statements_of("djvu", _properties(annotations))), pages or None)


def _chunks(body: memoryview) -> Iterator[tuple[bytes, memoryview]]:
    """A form is given by its type, and the chunks within it follow."""
    at = len(b"AT&T")
    while at + 8 <= len(body):
        name, size = bytes(body[at : at + 4]), int.from_bytes(body[at + 4 : at + 8])
        if name == b"FORM":
            yield bytes(body[at + 8 : at + _FORM_HEADER]), body[:0]
            at += _FORM_HEADER
        else:
            yield name, body[at + 8 : at + 8 + size]
            at += 8 + size + size % 2


def _properties(annotations: bytes) -> Iterator[tuple[str, str]]:
    """Strings are as in C, with the bytes of UTF-8 in octal."""
    for name, text in _PROPERTY.findall(annotations):
        with suppress(UnicodeError):
            plain = re.sub(rb"\\(?![0-7]{3})(.)", lambda found: b"\\%03o" % found[1][0], text)
            yield name.decode().lower(), codecs.decode(plain, "unicode-escape").encode("latin-1").decode()
