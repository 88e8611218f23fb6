"""Records as files to download."""

from collections.abc import Iterable, Iterator
from urllib.parse import quote

from fastapi.responses import Response, StreamingResponse

from mappings.cataloguing import Cataloguing
from mappings.exports import FORMATS, checked_encoding, export
from mappings.model import Record

# Each chunk of a stream costs a trip to a worker thread, and a record alone is too small to be worth one.
_CHUNK_BYTES = 64 * 1024
_CHARSETS = {"utf-8": "UTF-8", "cp1251": "Windows-1251"}


def download_choices() -> dict[str, str]:
    """Each format in each of its encodings, with a label."""
    choices = {}
    for name, found in FORMATS.items():
        first, *others = found.encodings
        choices[name] = f"{found.label}, {_CHARSETS[first]}" if others else found.label
        choices |= {f"{name}:{encoding}": f"{found.label}, {_CHARSETS[encoding]}" for encoding in others}
    return choices


def download(choice: str, records: Iterable[Record], cataloguing: Cataloguing, name: str) -> Response:
    """`choice` is an export format, perhaps with an encoding: `unimarc:cp1251`."""
    format_name, _, encoding = choice.partition(":")
    encoding = checked_encoding(format_name, encoding or "utf-8")
    chunks = export(format_name, records, cataloguing, encoding)
    chosen = FORMATS[format_name]
    media_type = chosen.media_type
    if media_type.startswith("text/"):
        media_type += f"; charset={_CHARSETS[encoding].lower()}"
    headers = attachment(f"{name}.{chosen.extension}")
    return StreamingResponse(gathered(chunks), headers=headers, media_type=media_type)


def attachment(file_name: str) -> dict[str, str]:
    """The headers of a file to save."""
    escaped = quote(file_name, safe="")
    named = f'filename="{file_name}"' if escaped == file_name else f"filename*=UTF-8''{escaped}"
    return {"Content-Disposition": f"attachment; {named}", "Cache-Control": "private, no-cache"}


def gathered(chunks: Iterable[bytes]) -> Iterator[bytes]:
    waiting = bytearray()
    for chunk in chunks:
        waiting += chunk
        if len(waiting) >= _CHUNK_BYTES:
            yield bytes(waiting)
            waiting.clear()
    yield bytes(waiting)
