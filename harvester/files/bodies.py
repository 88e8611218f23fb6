"""An archived reply's body as a browser would have had it. warcio knows neither Brotli nor Zstandard."""

import sys
import zlib
from collections.abc import Callable
from contextlib import suppress


def decoded(body: bytes, content_encoding: str, max_bytes: int) -> bytes:
    """Cut off a little past the limit. Archivers often store a body decoded, and leave the header."""
    for name in reversed(content_encoding.lower().replace(",", " ").split()):
        for decode in _DECODERS.get(name.removeprefix("x-"), ()):
            with suppress(ValueError, zlib.error):
                body = decode(body, max_bytes + 1) or body
                break
    return body


def _inflater(window: int) -> Callable[[bytes, int], bytes]:
    return lambda body, most: zlib.decompressobj(window).decompress(body, most)


def _brotli(body: bytes, most: int) -> bytes:
    import brotli

    try:
        return bytes(brotli.Decompressor().process(body, output_buffer_limit=most))
    except brotli.error as error:
        raise ValueError from error


def _zstandard(body: bytes, most: int) -> bytes:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd

    try:
        return zstd.ZstdDecompressor().decompress(body, most)
    except zstd.ZstdError as error:
        raise ValueError from error


_DECODERS = {
    "gzip": (_inflater(31),),
    "deflate": (_inflater(15), _inflater(-15)),
    "br": (_brotli,),
    "zstd": (_zstandard,),
}
