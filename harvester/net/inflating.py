"""Compressed bodies, inflated within the size limit."""

import gzip
import re
import zlib
from io import BytesIO

from harvester.net.failures import too_large

_GZIP_MAGIC = b"\x1f\x8b"
# A proxy may inflate a page and leave its header.
_MARKUP = re.compile(rb"(?:\xef\xbb\xbf)?\s*<")
_GZIP_TRAILER = 8
_MOST_MEMBERS = 1000


def gunzipped(body: bytes, max_bytes: int) -> bytes:
    """For a gzip file; any other comes back as it is. Raises ValueError if it is broken or too large."""
    if not body.startswith(_GZIP_MAGIC):
        return body
    try:
        inflated = gzip.GzipFile(fileobj=BytesIO(body)).read(max_bytes + 1)
    except (OSError, EOFError, zlib.error):
        raise ValueError("the gzip data is broken") from None
    if len(inflated) > max_bytes:
        raise ValueError(too_large(max_bytes))
    return inflated


def decoded(body: bytes, content_encoding: str, max_bytes: int) -> bytes:
    """Undoes a Content-Encoding, and stops a little past `max_bytes`. Raises ValueError for broken data.

    As in a browser, an unknown coding and text after the compressed data are passed over.
    """
    for coding in reversed(content_encoding.lower().replace(",", " ").split()):
        if not body or len(body) > max_bytes:
            break
        if coding == "br":
            body = _from_brotli(body, max_bytes + 1)
        elif coding == "deflate" or (coding in ("gzip", "x-gzip") and not _MARKUP.match(body)):
            body = _from_zlib(body, max_bytes + 1)
    return body


def _from_zlib(data: bytes, most: int) -> bytes:
    members: list[bytes] = []
    while data and most > 0 and len(members) < _MOST_MEMBERS:
        member, data = _first_member(data, most)
        members.append(member)
        most -= len(member)
    return b"".join(members)


def _first_member(data: bytes, most: int) -> tuple[bytes, bytes]:
    """Only the deflate stream must be whole: old PHP wrote a wrong checksum after it, or none."""
    try:
        inflater = zlib.decompressobj(-zlib.MAX_WBITS)
        inflated = inflater.decompress(data[_header_length(data) :], most)
    except (zlib.error, IndexError):
        raise ValueError("the compressed data is broken") from None
    if not inflater.eof and len(inflated) < most:
        raise ValueError("the compressed data is cut off")
    rest = inflater.unused_data[_GZIP_TRAILER:]
    return inflated, rest if rest.startswith(_GZIP_MAGIC) else b""


def _header_length(data: bytes) -> int:
    """Of gzip (RFC 1952), of zlib (RFC 1950), or 0 for the bare stream that some send as deflate."""
    if not data.startswith(_GZIP_MAGIC):
        return 2 if data[0] & 0x0F == 8 and int.from_bytes(data[:2]) % 31 == 0 else 0
    flags, length = data[3], 10
    if flags & 4:
        length += 2 + int.from_bytes(data[length : length + 2], "little")
    for text in (8, 16):
        length = data.index(0, length) + 1 if flags & text else length
    return length + (flags & 2)


def _from_brotli(data: bytes, most: int) -> bytes:
    import brotli

    try:
        inflater = brotli.Decompressor()
        inflated: bytes = inflater.process(data, output_buffer_limit=most)
    except brotli.error:
        raise ValueError("the compressed data is broken") from None
    if not inflater.is_finished() and len(inflated) < most:
        raise ValueError("the compressed data is cut off")
    return inflated
