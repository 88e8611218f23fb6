"""Bodies that are gzip files in themselves, whatever their headers say."""

import gzip
import zlib
from io import BytesIO

from harvester.net.failures import too_large

_GZIP_MAGIC = b"\x1f\x8b"


def gunzipped(body: bytes, max_bytes: int) -> bytes:
    """Any other body comes back as it is. Raises ValueError for one that is broken or grows too large."""
    if not body.startswith(_GZIP_MAGIC):
        return body
    try:
        inflated = gzip.GzipFile(fileobj=BytesIO(body)).read(max_bytes + 1)
    except (OSError, EOFError, zlib.error):
        raise ValueError("the gzip data is broken") from None
    if len(inflated) > max_bytes:
        raise ValueError(too_large(max_bytes))
    return inflated
