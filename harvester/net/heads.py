"""The head of a response, read as leniently as a browser does and written again as the standard has it."""

import re
from typing import NamedTuple

_STATUS = re.compile(rb"HTTP/(1\.1)?\S*[ \t]+([1-9]\d\d)", re.IGNORECASE)
_NAME = re.compile(rb"[!#$%&'*+.^_`|~0-9a-z-]+")
_CONTROLS = bytes([*range(9), *range(10, 32), 127])
_FOLD = re.compile(rb"\n[ \t]+")
# Several of these stay apart, since their values hold commas. Those of other fields are joined.
_REPEATABLE = (b"set-cookie", b"x-robots-tag")
_SINGLE = (b"location", b"etag", b"last-modified", b"date", b"retry-after", b"content-disposition")


class Head(NamedTuple):
    text: bytes
    status: int
    length: int | None
    """Of the body. None if it is chunked, or ends with the connection."""
    is_chunked: bool


def tidy_head(raw: bytes) -> Head:
    """Raises ValueError where a browser gives up too: with no status line, or with two different lengths."""
    first, *lines = _FOLD.sub(b" ", raw).split(b"\n")
    if not (start := _STATUS.match(first)):
        raise ValueError("no status line")
    fields: dict[bytes, list[bytes]] = {}
    for line in lines:
        name, colon, value = line.translate(None, _CONTROLS).partition(b":")
        if colon and _NAME.fullmatch(name := name.strip().lower()):
            fields.setdefault(name, []).append(value.strip())
    status = int(start[2])
    is_chunked = b"chunked" in b"".join(fields.pop(b"transfer-encoding", ())).lower()
    lengths = fields.pop(b"content-length", [])
    if status < 200 or status in (204, 304):
        is_chunked, lengths = False, [b"0"]
    length = None if is_chunked else _length(lengths)
    text = [b"HTTP/%b %d -" % (start[1] or b"1.0", status)]
    text += [name + b": " + value for name, values in fields.items() for value in _merged(name, values)]
    if is_chunked or length is not None:
        text.append(b"transfer-encoding: chunked" if is_chunked else b"content-length: %d" % (length or 0))
    return Head(b"\r\n".join([*text, b"", b""]), status, length, is_chunked)


def _length(values: list[bytes]) -> int | None:
    numbers = {int(part) for part in b",".join(values).replace(b" ", b"").split(b",") if part.isdigit()}
    if len(numbers) > 1:
        raise ValueError("two lengths")
    return numbers.pop() if numbers else None


def _merged(name: bytes, values: list[bytes]) -> list[bytes]:
    if len(values) == 1 or name in _REPEATABLE:
        return values
    if name == b"content-type":
        return [_content_type(values)]
    if name == b"content-encoding":
        return [b", ".join(values)]
    return values[:1] if name in _SINGLE else [b", ".join(dict.fromkeys(values))]


def _content_type(values: list[bytes]) -> bytes:
    """The last one counts, with the charset of an earlier one of the same type if it has none itself."""
    chosen = b""
    for value in values:
        is_same = value.lower() == chosen.partition(b";")[0].strip().lower()
        if b"/" in value and not is_same and not value.startswith(b"*/*"):
            chosen = value
    return chosen
