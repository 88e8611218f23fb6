"""Reads a list of sources, in whatever form it is kept."""

import csv
import re
from dataclasses import replace
from pathlib import Path

from harvester.sources.lists import lines, tables
from harvester.sources.lists.bookmarks import from_bookmarks
from harvester.sources.lists.rows import Row, Sheet, is_address
from mappings.errors import HarvesterError
from mappings.textfiles import decode_text

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = (b"\xd0\xcf\x11\xe0", b"{\\rtf", b"%PDF")
_INVISIBLE = re.compile("[\u200b-\u200f\u2060\ufeff\xad]")
_HTML = re.compile(r"\s*<(?:!doctype|!--|html|meta|title|dl)", re.IGNORECASE)


def read_sheet(path: Path) -> Sheet:
    return parse_sheet(path.read_bytes(), str(path))


def parse_sheet(data: bytes, name: str) -> Sheet:
    if data.startswith(_OLD_OFFICE):
        raise HarvesterError(f"{name} is no xlsx workbook that can be read; save it as xlsx, CSV or text")
    try:
        if data.startswith(_ZIP):
            sheet = _from_workbook(data, name)
        else:
            text = _INVISIBLE.sub("", decode_text(data, name))
            sheet = from_bookmarks(text) if _HTML.match(text) else _from_text(text)
    except csv.Error as error:
        raise HarvesterError(f"{name} is no table that can be read: {error}; check its quotes") from None
    if sheet is None:
        raise HarvesterError(f"{name} has no web addresses; give one a line, or a CSV with a column of them")
    return sheet


def _from_text(text: str) -> Sheet | None:
    candidates = tables.csv_readings(text)
    return tables.with_headings(candidates) or _unheaded(tables.fittest(text, candidates), text)


def _from_workbook(data: bytes, name: str) -> Sheet | None:
    from harvester.sources.lists.workbook import worksheets

    found = {}
    for title, rows in worksheets(data, name).items():
        rows = [Row(number, [_INVISIBLE.sub("", cell) for cell in cells]) for number, cells in rows]
        texts = {row.number: " ".join(" ".join(row.cells).split()) for row in rows}
        text = "\n".join(texts.get(number, "") for number in range(1, max(texts, default=0) + 1))
        if sheet := tables.with_headings([rows]) or _unheaded(rows, text):
            found[title] = sheet
    if not found:
        return None
    first, *others = found
    notes = [f'the worksheet "{title}" is left out; import it as a file of its own' for title in others]
    return replace(found[first], notes=[*found[first].notes, *notes])


def _unheaded(rows: list[Row], text: str) -> Sheet | None:
    """A table, if that sets the addresses apart. In a numbered list, a comma parts no columns."""
    apart = {row.number: sum(map(bool, row.cells)) for row in rows if any(map(is_address, row.cells))}
    within = [row for row in rows if row.number not in apart and any(map(lines.has_address, row.cells))]
    is_ragged = within and len(within) >= sum(cells > 1 for cells in apart.values())
    is_numbered = 2 * sum(lines.is_item(row.cells[0]) for row in rows) > len(apart)
    return lines.from_lines(text) if is_ragged or is_numbered else tables.without_headings(rows)
