"""Rich Text Format: the properties, and the first page with the sizes of its type, in one pass.

striprtf gives neither of these, and its patterns take quadratic time on a damaged file.
"""

import re
from collections import defaultdict
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from harvester.extractors.documents.contents import MOST_LINES, PART_BYTES, Contents, Line, UnreadableError
from harvester.extractors.documents.properties import count_in, statements_of
from harvester.extractors.encoding import decode
from harvester.extractors.tables import table

_TOKEN = re.compile(
    rb"\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|((?:\\'[\da-fA-F]{2}|[^\\{}\r\n]){1,4096})|\\(.)|([{}])", re.DOTALL
)
_HEX = re.compile(rb"\\'([\da-fA-F]{2})")
_UNREAD = frozenset(("fonttbl", "colortbl", "stylesheet", "info", "pict", "footnote", "header", "footer"))
_CHARACTERS = {
    "tab": " ", "line": " ", "~": " ", "_": "-", "emdash": "—", "endash": "–", "lquote": "‘", "rquote": "’",
    "ldblquote": "“", "rdblquote": "”", "\\": "\\", "{": "{", "}": "}",
}  # fmt: skip
_CYRILLIC_CHARSET = 204
_TEXT = "text"


class _Group(NamedTuple):
    """What holds within a pair of braces."""

    destination: str = _TEXT
    """Where its characters go: to the text, to a property, or nowhere."""
    half_points: int = 24
    font: int = 0
    stand_ins: int = 1
    """How many characters follow a Unicode one, for readers that know no Unicode."""


class _Reader:
    def __init__(self) -> None:
        self.lines: list[Line] = []
        self.texts: defaultdict[str, str] = defaultdict(str)
        self.numbers: dict[tuple[str, str], int] = {}
        self.is_done = False
        self._groups = [_Group()]
        self._cyrillic_fonts: set[int] = set()
        self._code_page = self._to_skip = self._half_points = 0

    def brace(self, mark: bytes) -> None:
        self._to_skip = 0
        if mark == b"{":
            self._groups.append(self._groups[-1])
        elif len(self._groups) > 1:
            self._groups.pop()

    def characters(self, escaped: bytes) -> None:
        data = _HEX.sub(lambda found: bytes([int(found[1], 16)]), escaped)
        data, self._to_skip = data[self._to_skip :], max(0, self._to_skip - len(data))
        is_cyrillic = self._groups[-1].font in self._cyrillic_fonts
        try:
            self._add(data.decode("cp1251" if is_cyrillic else f"cp{self._code_page}", "replace"))
        except LookupError:
            self._add(decode(data))

    def command(self, word: str, number: int) -> None:
        group = self._groups[-1]
        if word in _CHARACTERS:
            self._add(_CHARACTERS[word])
        elif word == "u":
            self._add(chr(number % 2**16))
            self._to_skip = group.stand_ins
        elif word in ("par", "cell", "page", "\n", "\r") and group.destination == _TEXT:
            self.end_line()
            self.is_done = len(self.lines) >= MOST_LINES or (word == "page" and bool(self.lines))
        elif word == "ansicpg":
            self._code_page = number
        elif word == "fcharset" and number == _CYRILLIC_CHARSET:
            self._cyrillic_fonts.add(group.font)
        elif word in ("yr", "mo", "dy", "nofpages"):
            self.numbers[group.destination, word] = number
        else:
            self._groups[-1] = _changed(group, word, number)

    def end_line(self) -> None:
        if text := self.texts.pop(_TEXT, "").strip():
            self.lines.append(Line(text, self._half_points / 2))

    def _add(self, text: str) -> None:
        group = self._groups[-1]
        if group.destination:
            self.texts[group.destination] += text
        if group.destination == _TEXT and text.strip():
            self._half_points = group.half_points


def read(body: bytes, _max_bytes: int) -> Contents:
    if b"{\\rtf" not in body[:100]:
        raise UnreadableError("is damaged")
    reader = _Reader()
    for token in _TOKEN.finditer(body, endpos=PART_BYTES):
        word, number, characters, symbol, brace = token.groups()
        if brace:
            reader.brace(brace)
        elif characters:
            reader.characters(characters)
        else:
            reader.command((word or symbol).decode("latin-1"), int(number or 0))
        if reader.is_done:
            break
    reader.end_line()
    for name in ("creatim", "revtim"):
        with suppress(ValueError, OverflowError):
            day = date(*(reader.numbers.get((name, part), 0) for part in ("yr", "mo", "dy")))
            reader.texts[name] = day.isoformat()
    pages = count_in(str(reader.numbers.get(("", "nofpages"), "")))
    return Contents(list(statements_of("rtf", reader.texts.items())), pages, reader.lines)


def _changed(group: _Group, word: str, number: int) -> _Group:
    if word in table("documents")["rtf"]:
        return group._replace(destination=word)
    if word == "*" or word in _UNREAD or word[:-1] in ("header", "footer"):
        return group._replace(destination="")
    if word == "plain":
        return group._replace(half_points=_Group().half_points)
    key = {"fs": "half_points", "f": "font", "uc": "stand_ins"}.get(word)
    return group._replace(**{key: max(0, number)}) if key else group  # type: ignore[arg-type]
