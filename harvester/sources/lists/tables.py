"""Lists that are tables: which column holds what, and which delimiter a CSV has."""

import csv
import io
import re
from collections.abc import Callable

from harvester.sources.lists.rows import Row, Sheet, has_scheme, is_address
from harvester.sources.schedule import schedule_of
from harvester.sources.words import meaning

_DELIMITERS = "\t;,|"
_DECLARED_DELIMITER = re.compile(r'\A"?sep=(.)"?[;,]*(?=\n)', re.IGNORECASE)
_INSIDE_ADDRESS = re.compile(r"\S+?[^/]/\S*[^/\s]")


def csv_readings(text: str) -> list[list[Row]]:
    """The rows with each delimiter that the text may have."""
    declared = _DECLARED_DELIMITER.match(text)
    text = _DECLARED_DELIMITER.sub("", text)
    return [_rows(text, delimiter) for delimiter in (declared[1] if declared else _DELIMITERS)]


def with_headings(readings: list[list[Row]]) -> Sheet | None:
    headed = [sheet for rows in readings if (sheet := _with_headings(rows))]
    return max(headed, key=lambda sheet: (len(sheet.columns), -len(sheet.notes)), default=None)


def fittest(text: str, readings: list[list[Row]]) -> list[Row]:
    return readings[0] if _is_plain_list(text) else max(readings, key=_fitness)


def _rows(text: str, delimiter: str) -> list[Row]:
    """Numbered as a spreadsheet does, without the empty ones and the comments."""
    table = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = (Row(number, [cell.strip() for cell in cells]) for number, cells in enumerate(table, 1))
    return [row for row in rows if any(row.cells) and not re.match(r"#.", row.cells[0])]


def _with_headings(rows: list[Row]) -> Sheet | None:
    """The headings are the last row above the first address that names a column of addresses."""
    first = _first_address(rows)
    for place in reversed(range(first or 0)):
        headings, below = rows[place].cells, rows[place + 1 :]
        columns = _named_columns(headings, below)
        if "url" in columns:
            unused = [f'"{text}"' for at, text in enumerate(headings) if text and at not in columns.values()]
            notes = [f"columns left out: {', '.join(unused)}"] if unused else []
            return Sheet(columns, [row for row in below if row.cells != headings], notes)
    return None


def _named_columns(headings: list[str], rows: list[Row]) -> dict[str, int]:
    """A heading such as "Address" or "Source" may stand over anything, so addresses are known by sight."""
    named = sorted(
        (found.rank, at, found.term)
        for at, text in enumerate(headings)
        if (found := meaning("columns", text))
    )
    addresses = [at for _, at, term in named if term == "url" and _share(rows, at, is_address)]
    if named and not addresses:
        addresses = [at for at in range(len(headings)) if _share(rows, at, is_address) > 0.5]
    if not addresses:
        return {}
    columns = {term: at for _, at, term in reversed(named) if at != addresses[0]}
    return columns | {"url": addresses[0]}


def without_headings(rows: list[Row]) -> Sheet | None:
    """Addresses and schedules are known by sight. The other columns of text are the name, then the topic."""
    first = _first_address(rows)
    if first is None:
        return None
    notes = [
        f'row {row.number} is taken for a title: "{next(filter(None, row.cells))}"' for row in rows[:first]
    ]
    rows = rows[first:]
    places = list(range(max(len(row.cells) for row in rows)))
    url = max(places, key=lambda at: _share(rows, at, is_address) + _share(rows, at, has_scheme))
    columns = {"url": url}
    for at in places:
        if _share(rows, at, schedule_of) >= 0.5:
            columns.setdefault("schedule", at)
    texts = [at for at in places if at not in columns.values() and _share(rows, at, _has_letters) > 0.5]
    columns |= dict(zip(("name", "topic"), texts, strict=False))
    if len(columns) > 1:
        taken = ", ".join(f"{name} from column {at + 1}" for name, at in columns.items())
        notes.append(f"no headings were recognised; taking {taken}")
    return Sheet(columns, rows, notes)


def _is_plain_list(text: str) -> bool:
    """Whether all the commas and semicolons stand inside addresses, as in /map?at=50,30."""
    for line in filter(is_address, map(str.strip, text.splitlines())):
        start, *rest = re.split(r"[\t;,|]", line)
        if rest and not (_INSIDE_ADDRESS.fullmatch(start) and all(map(_fits_in_address, rest))):
            return False
    return any(is_address(line.strip()) for line in text.splitlines())


def _fits_in_address(piece: str) -> bool:
    return bool(re.fullmatch(r"[!-~]+", piece)) and not piece.isalpha() and "\t" not in piece


def _fitness(rows: list[Row]) -> tuple[int, int]:
    """The right delimiter sets an address apart in the most rows."""
    parted = [row.cells for row in rows if len(row.cells) > 1]
    addresses = [[cell for cell in cells if is_address(cell)] for cells in parted]
    whole = sum(any(not re.search(r"[\s;,|]", cell) for cell in cells) for cells in addresses)
    return sum(map(bool, addresses)), whole


def _first_address(rows: list[Row]) -> int | None:
    return next((place for place, row in enumerate(rows) if any(map(is_address, row.cells))), None)


def _share(rows: list[Row], column: int, test: Callable[[str], object]) -> float:
    """Of the column's cells that are not empty."""
    filled = [cell for row in rows if (cell := row.cell(column))]
    return sum(bool(test(cell)) for cell in filled) / max(len(filled), 1)


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))
