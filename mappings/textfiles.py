"""Text files as librarians save them: with Notepad or Excel, in Unicode or Windows-1251."""

import codecs
import tomllib
from pathlib import Path
from typing import Any

from mappings.errors import HarvesterError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode_text(data: bytes, name: str) -> str:
    """The text with `\\n` line ends. With no byte-order mark it is UTF-8, or else Windows-1251."""
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding.startswith("utf-8") and _is_mostly_utf8(data):
                line = error.object.count(b"\n", 0, error.start) + 1
                raise HarvesterError(f"{name}, line {line}: a byte is not UTF-8; retype the line") from None
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    raise HarvesterError(f"{name} is not text in UTF-8, UTF-16 or Windows-1251; save it as UTF-8")


def read_text(path: Path) -> str:
    try:
        return decode_text(path.read_bytes(), str(path))
    except OSError as error:
        raise HarvesterError(f"{path} cannot be read: {error.strerror}") from None


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        advice = "text goes in straight quotes, a Windows path in single ones"
        raise HarvesterError(f"{path} is not valid TOML: {error}; {advice}") from None


def _is_mostly_utf8(data: bytes) -> bool:
    """Such a file would pass for Windows-1251, with every letter garbled."""
    text = data.decode(errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken > broken


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    if b"\0" in data:
        return ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1251"]
