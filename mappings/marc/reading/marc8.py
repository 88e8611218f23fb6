"""MARC-8, by pymarc's tables.

pymarc's own decoder turns what it cannot read into spaces, and so the Ukrainian letters as YAZ writes them.
"""

import re
import unicodedata
from collections.abc import Iterator

_LATIN, _EXTENDED_LATIN, _EAST_ASIAN = b"BE1"
_ESCAPE = re.compile(rb"\x1b(?:([gbps])|\$?([(,)-]?)!?([0-9A-Z]))")
# How MARC-8 holds a character that it lacks.
_REFERENCE = re.compile(r"&#x([\dA-Fa-f]{4}|1[\dA-Fa-f]{4});")


def from_marc8(data: bytes) -> str:
    """One subfield. Raises ValueError for a byte that stands for nothing."""
    text = data.decode() if data.isascii() and b"\x1b" not in data else "".join(_characters(data))
    return unicodedata.normalize("NFC", _REFERENCE.sub(lambda found: chr(int(found[1], 16)), text))


def _characters(data: bytes) -> Iterator[str]:
    """An accent stands before its letter in MARC-8, and after it in Unicode."""
    from pymarc.marc8_mapping import CODESETS

    sets, accents, at = [_LATIN, _EXTENDED_LATIN], "", 0
    while at < len(data):
        if escape := _ESCAPE.match(data, at):
            name = escape[1] or escape[3]
            sets[escape[2] in (b")", b"-")] = _LATIN if name == b"s" else name[0]
            at = escape.end()
            continue
        in_use = sets[data[at] > 0x7F]
        width = 3 if in_use == _EAST_ASIAN and data[at] != ord(" ") else 1
        code, at = int.from_bytes(data[at : at + width]), at + width
        # A set may be called into either half of the bytes, and the tables list it in one.
        table = CODESETS.get(in_use, {})
        if not (found := (code, False) if code <= ord(" ") else table.get(code) or table.get(code ^ 0x80)):
            raise ValueError("its MARC-8 text is damaged; export it in UTF-8")
        if found[1]:
            accents += chr(found[0])
        else:
            yield chr(found[0]) + accents
            accents = ""
