"""The character set of a record. The bytes decide, since what a record declares is often untrue."""

import re
from collections.abc import Callable
from functools import partial

Decoder = Callable[[bytes], str]

_CYRILLIC_WORD = re.compile(rb"[\xc0-\xff\xb2\xb3\xba\xbf]{3}")
_DOS_WORD = re.compile(rb"[\x80-\x9f][\xa0-\xaf\xe0-\xef]{2}|[\xa0-\xaf][\xe0-\xef][\xa0-\xaf]")
# A capital and small letters. KOI8 has the two cases the other way round.
_WINDOWS_NAME = re.compile(rb"(?<![\xc0-\xff])[\xc0-\xdf][\xe0-\xff]{3}")
_KOI8_NAME = re.compile(rb"(?<![\xc0-\xff])[\xe0-\xff][\xc0-\xdf]{3}")
_NOT_MARC8 = re.compile(rb"[\x80-\x87\x8a-\x8c\x8f-\xa0]")
_ACCENT = re.compile(rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]")
# How MARC-8 holds a character that it lacks.
_CHARACTER_REFERENCE = re.compile(r"&#x([\dA-Fa-f]{4}|1[\dA-Fa-f]{4});")


def decoder_for(data: bytes, *, may_be_marc8: bool = False) -> Decoder:
    """Raises ValueError, with the cause, where any reading would garble the text."""
    if may_be_marc8 and (data.isascii() or b"\x1b" in data):
        return _from_marc8
    if encoding := _unicode_or_cyrillic(data):
        return partial(bytes.decode, encoding=encoding, errors="replace")
    if may_be_marc8 and not _NOT_MARC8.search(data):
        return _from_marc8
    if _ACCENT.search(data):
        raise ValueError("it is not in UTF-8, MARC-8 or Windows-1251; export it in UTF-8")
    return partial(bytes.decode, encoding="cp1251", errors="replace")


def _unicode_or_cyrillic(data: bytes) -> str | None:
    text = data.decode(errors="replace")
    broken = text.count("\ufffd") - data.count("\ufffd".encode())
    if not broken:
        return "utf-8"
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * broken:
        raise ValueError("a letter in it is damaged; export it again")
    windows = len(_WINDOWS_NAME.findall(data))
    if len(_DOS_WORD.findall(data)) > max(windows, len(_CYRILLIC_WORD.findall(data))):
        return "cp866"
    if len(_KOI8_NAME.findall(data)) > windows:
        return "koi8-u"
    return "cp1251" if _CYRILLIC_WORD.search(data) else None


def _from_marc8(data: bytes) -> str:
    from pymarc.marc8 import marc8_to_unicode

    is_plain = data.isascii() and b"\x1b" not in data
    try:
        text = data.decode() if is_plain else marc8_to_unicode(data, hide_utf8_warnings=True)
    except UnicodeDecodeError:
        raise ValueError("its MARC-8 text is damaged; export it in UTF-8") from None
    return _CHARACTER_REFERENCE.sub(lambda found: chr(int(found[1], 16)), text)
