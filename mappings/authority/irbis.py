"""The text format of IRBIS: `#tag: value` lines, and `*****` after each record."""

import re
from collections.abc import Iterator

from mappings.authority.fields import Field
from mappings.authority.record import Authority, Entry
from mappings.errors import HarvesterError
from mappings.textfiles import decode_text

# Displays number a field's repeats and show the space as an underscore: `#210/1:_`.
_FIELD = re.compile(r"\s*#(\d{1,9})(?:/\d+:[_ \xa0\t]?|:[ \xa0\t]?)(.*)", re.DOTALL)
_END = re.compile(r"\s*\*{5,}\s*")
_DAMAGE = "\ufffd"
_LOWER_THEN_UPPER = re.compile(r"\b[а-я][А-Я]{3}")
_CYRILLIC_WORD = re.compile(r"\b[А-Я][а-яі]{3}")
# What the commonest letters of the DOS code page turn into.
_DOS_LETTERS = re.compile("[®¬¤¦§©Ґ«\xad]\\w*[®¬¤¦§©Ґ\xad]")

_Lines = list[tuple[int, str]]


def read_file(data: bytes, name: str) -> Iterator[Entry]:
    return _entries(_decoded(data, name))


def read_record(text: str) -> Authority:
    """The one record that a cataloguer has typed."""
    entries = list(_entries(text.replace("\r\n", "\n").replace("\r", "\n")))
    if len(entries) != 1:
        raise HarvesterError(f"the text holds {len(entries)} records; give one")
    if entries[0].authority is None:
        raise HarvesterError(f"{entries[0].place}: {entries[0].fault}")
    return entries[0].authority


def record_text(authority: Authority) -> str:
    return "".join(f"#{field.tag}: {field.text}\n" for field in authority.fields) + "*****\n"


def _decoded(data: bytes, name: str) -> str:
    lenient = data.decode("utf-8", "replace")
    # One damaged byte must not make a whole file in UTF-8 pass for Windows-1251.
    if 0 < 4 * lenient.count(_DAMAGE) < len(lenient) - len(lenient.encode("ascii", "ignore")):
        data = lenient.encode()
    text = decode_text(data, name)
    garbled = len(_LOWER_THEN_UPPER.findall(text)) + len(_DOS_LETTERS.findall(text))
    if text.count(_DAMAGE) < lenient.count(_DAMAGE) and garbled > len(_CYRILLIC_WORD.findall(text)):
        raise HarvesterError(f"{name} seems to be in KOI8 or a DOS code page; save it as UTF-8")
    return text


def _entries(text: str) -> Iterator[Entry]:
    lines: _Lines = []
    for number, line in enumerate([*text.split("\n"), "*****"], 1):
        # Files that were joined end to end have a byte-order mark in the middle.
        line = line.removeprefix("\ufeff")
        if not _END.fullmatch(line):
            if line.strip():
                lines.append((number, line))
        elif lines:
            yield _entry(lines)
            lines = []


def _entry(lines: _Lines) -> Entry:
    fields = []
    for number, line in lines:
        found = _FIELD.fullmatch(line)
        if _DAMAGE in line:
            return Entry(f"line {number}", None, "a letter is damaged; type it again, and save as UTF-8")
        if not found:
            shown = line if len(line) <= 40 else f"{line[:40]}…"
            return Entry(f"line {number}", None, f'"{shown}" is no field; write it as "#tag: value"')
        fields.append(Field(int(found[1]), found[2]))
    return Entry.checked(f"line {lines[0][0]}", Authority(tuple(fields)))
