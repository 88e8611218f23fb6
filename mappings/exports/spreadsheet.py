"""CSV for a spreadsheet: a record a row, an element a column."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator

from mappings.cataloguing import Cataloguing
from mappings.exports.jsonl import public_status
from mappings.marc.facts import Facts
from mappings.model import ELEMENTS, HOST_QUALIFIERS, Record, Statement
from mappings.vocabulary.text import one_line

COLUMNS = ("id", "url", "status", *ELEMENTS, "topic")
_SEPARATOR = " | "
# Excel's own limit; a longer cell spills into the next row.
_LONGEST_CELL = 32_000
# Excel splits at semicolons in much of Europe, so what follows one can begin a cell as well.
_FORMULA = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[=+\-@＝＋－＠])""")
_NAMED_QUALIFIERS = (
    *HOST_QUALIFIERS,
    "series",
    "seriesNumber",
    "edition",
    "degree",
    "institution",
    "audience",
)
_NAMED_SCHEMES = ("subject", "identifier", "relation", "source")


def write_csv(records: Iterable[Record], cataloguing: Cataloguing) -> Iterator[bytes]:
    # Without the byte-order mark Excel reads Cyrillic in the system's code page.
    yield codecs.BOM_UTF8 + _line(COLUMNS)
    for record in records:
        yield _line(_cells(Facts(record, cataloguing)))


def _cells(facts: Facts) -> list[str]:
    record = facts.record
    values = {element: list(map(_shown, facts.elements[element])) for element in ELEMENTS}
    values["title"] = [facts.description.title or "", *values["title"]]
    values["subject"] += [f"{_shown(one)} [{facts.words['suggested'].lower()}]" for one in facts.suggested]
    values["date"] = [facts.description.date or ""]
    joined = (_SEPARATOR.join(dict.fromkeys(values[element])) for element in ELEMENTS)
    return [record.id, facts.description.url, public_status(record), *joined, one_line(record.topic or "")]


def _shown(statement: Statement) -> str:
    if statement.qualifier in _NAMED_QUALIFIERS:
        return f"{statement.qualifier} {statement.value}"
    if statement.element in _NAMED_SCHEMES and statement.scheme not in (None, "URL", "URN"):
        return f"{statement.scheme} {statement.value}"
    return f"{statement.place} : {statement.value}" if statement.place else statement.value


def _line(cells: Iterable[str]) -> bytes:
    line = io.StringIO()
    csv.writer(line).writerow(_FORMULA.sub("'", cell)[:_LONGEST_CELL] for cell in cells)
    return line.getvalue().encode()
