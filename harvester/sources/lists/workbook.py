"""The rows of an Excel workbook."""

import io
import warnings
import zipfile
from itertools import chain

from openpyxl import load_workbook
from openpyxl.worksheet.worksheet import Worksheet

from harvester.sources.lists.rows import Row, is_address
from mappings.addresses import is_web_url
from mappings.errors import HarvesterError

_MOST_MEGABYTES = 20
_MOST_ROWS, _MOST_COLUMNS = 20_000, 40


def worksheets(data: bytes, name: str) -> dict[str, list[Row]]:
    """The visible ones, by title."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist() if "/media/" not in member.filename)
        with warnings.catch_warnings(action="ignore"):
            book = (
                load_workbook(io.BytesIO(data), data_only=True) if size <= _MOST_MEGABYTES * 2**20 else None
            )
    except Exception:  # openpyxl passes on whatever its parsers raise.
        raise HarvesterError(
            f"{name} is no xlsx workbook that can be read; save it as xlsx, CSV or text"
        ) from None
    if book is None:
        raise HarvesterError(f"{name} unpacks to more than {_MOST_MEGABYTES} MB; save the list as CSV")
    return {sheet.title: _rows(sheet, name) for sheet in book.worksheets if sheet.sheet_state == "visible"}


def _rows(sheet: Worksheet, name: str) -> list[Row]:
    width = min(sheet.max_column, _MOST_COLUMNS)
    cells = list(sheet.iter_rows(1, min(sheet.max_row, _MOST_ROWS + 1), 1, width))
    # The last column is for the addresses that hide behind names.
    table = [[*(_text(cell.value) for cell in row), ""] for row in cells]
    if any(chain(*table[_MOST_ROWS:])):
        raise HarvesterError(f"{name} has more than {_MOST_ROWS:,} rows; save the list as CSV")
    with_addresses = {at for texts in table for at, text in enumerate(texts) if is_address(text)}
    for texts, row in zip(table, cells, strict=True):
        for at, cell in enumerate(row):
            target = cell.hyperlink.target or "" if cell.hyperlink else ""
            if is_web_url(target) and not is_address(texts[at]):
                texts[at if at in with_addresses else width] = target
    # A cell that is merged downwards, as a topic often is, holds for each of its rows.
    for merged in sheet.merged_cells.ranges:
        for texts in table[merged.min_row : merged.max_row] if merged.min_col <= width else ():
            texts[merged.min_col - 1] = table[merged.min_row - 1][merged.min_col - 1]
    return [Row(number, texts) for number, texts in enumerate(table, 1) if any(texts)]


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(value).strip()
