"""The character set of a record. The bytes decide, since what a record declares is often untrue."""

import re
from collections.abc import Callable
from functools import partial

from mappings.marc.reading.marc8 import from_marc8

Decoder = Callable[[bytes], str]

_CYRILLIC_WORD = re.compile(rb"[\xc0-\xff\xb2\xb3\xba\xbf]{3}")
# Only in its own code page does Cyrillic text have many words of a capital and small letters.
_NAME = re.compile(r"(?<!\S)[А-ЯІЇЄҐ][а-яіїєґ]{3,}(?![^\s,.:;])|(?<=\x1f[a-z]|\^[A-Z])[А-ЯІЇЄҐ][а-яіїєґ]{3}")
# Cyrillic letters in the code pages of East Asia.
_TWO_BYTE_LETTERS = re.compile(rb"([\x84\xa7\xac])(?:(?!\1)[^ ]\1){4}")
_UNKNOWN = "it is not in UTF-8, MARC-8 or Windows-1251; export it in UTF-8"
_NOT_MARC8 = re.compile(rb"[\x80-\x87\x8a-\x8c\x8f-\xa0]")
_ACCENT = re.compile(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]")


def decoder_for(data: bytes, *, may_be_marc8: bool = False) -> Decoder:
    """Raises ValueError, with the cause, where any reading would garble the text."""
    if may_be_marc8 and (data.isascii() or b"\x1b" in data):
        return from_marc8
    if encoding := _unicode_or_cyrillic(data):
        return partial(bytes.decode, encoding=encoding, errors="replace")
    if may_be_marc8 and not _NOT_MARC8.search(data):
        return from_marc8
    if _ACCENT.search(data):
        raise ValueError(_UNKNOWN)
    return partial(bytes.decode, encoding="cp1251", errors="replace")


def _unicode_or_cyrillic(data: bytes) -> str | None:
    text = data.decode(errors="replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    if not broken:
        return "utf-8"
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * broken:
        raise ValueError("a letter in it is damaged; export it again")
    names = {page: len(_NAME.findall(data.decode(page, "replace"))) for page in ("cp1251", "koi8-u", "cp866")}
    likeliest = max(names, key=names.__getitem__)
    if _TWO_BYTE_LETTERS.search(data):
        raise ValueError(_UNKNOWN)
    if likeliest == "cp866" or _CYRILLIC_WORD.search(data):
        return likeliest
    return None
