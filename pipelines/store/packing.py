"""The compressed form of the store's larger values: Zstandard, with a dictionary that is part of the format.

A value written by format 1 is plain text, and is read as it is.
"""

import sys
import threading
from functools import cache
from pathlib import Path
from typing import Any

import orjson

from pipelines.store.connection import to_json

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

_LEVEL = 1
_of_thread = threading.local()


def pack(text: str) -> bytes:
    # Setting a compressor up costs more than one use of it.
    if not hasattr(_of_thread, "compressor"):
        _of_thread.compressor = zstd.ZstdCompressor(_LEVEL, zstd_dict=_dictionary().as_digested_dict)
    packed: bytes = _of_thread.compressor.compress(text.encode(), zstd.ZstdCompressor.FLUSH_FRAME)
    return packed


def unpack(value: bytes | str) -> bytes:
    """Gives UTF-8."""
    if isinstance(value, str):
        return value.encode()
    return zstd.ZstdDecompressor(_dictionary()).decompress(value)


def pack_json(data: object) -> bytes:
    return pack(to_json(data))


def unpack_json(value: bytes | str) -> Any:
    return orjson.loads(unpack(value))


@cache
def _dictionary() -> zstd.ZstdDict:
    return zstd.ZstdDict((Path(__file__).with_name("schema") / "2/dictionary.txt").read_bytes(), is_raw=True)
