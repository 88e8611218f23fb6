"""Makes the manual's crosswalk page from the data: `python -m mappings.marc.manual > docs/crosswalk.md`."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from typing import Any

from mappings.marc.profiles import BUILT_IN, FORMAT_NAMES
from mappings.marc.tables import table

_INTRODUCTION = """\
# Crosswalk

Which field each Dublin Core statement goes to. `#` is a blank, `?` an indicator that depends on the record,
and `{name}` a value; [Exports](exports.md#profiles) explains the notation. The words and codes that go into
records are in [types.toml](../mappings/vocabulary/types.toml),
[roles.toml](../mappings/vocabulary/roles.toml) and [words.toml](../mappings/vocabulary/words.toml).

`make docs` makes this page from [the profiles' files](../mappings/marc/data)."""
# The others have the same rows, so what each takes is told only here.
_EXPLAINED = ("ukrmarc", "marc21")
_COMMENTED_ROW = re.compile(r"^\[(\w+)\]$|^# (.+)\n(\w+) = ", re.MULTILINE)


def crosswalk_page() -> str:
    sections = [_INTRODUCTION, *map(_profile, BUILT_IN)]
    return "\n\n".join(sections) + "\n"


def _profile(name: str) -> str:
    base = table(name).get("base")
    heading = f"## {FORMAT_NAMES[BUILT_IN[name]]}: profile `{name}`"
    lead = [f"As `{base}`, but for these rows."] if base else []
    if name in _EXPLAINED:
        return "\n\n".join([heading, _table(("Row", "Takes", "Field"), _rows(name))])
    return "\n\n".join([heading, *lead, _table(("Row", "Field"), (row[::2] for row in _rows(name)))])


def _rows(name: str) -> Iterator[tuple[str, str, str]]:
    """What a row takes is told by the comment above it."""
    text = (files("mappings.marc") / "data" / f"{name}.toml").read_text(encoding="utf-8")
    section = ""
    for opened, comment, key in _COMMENTED_ROW.findall(text):
        section = opened or section
        if key:
            yield f"{section}.{key}", comment, _notation(table(name)[section][key])


def _notation(row: Any) -> str:
    if isinstance(row, dict):
        return f"each {_notation(row['each'])}"
    return "<br>".join(f"`{field}`" for field in ([row] if isinstance(row, str) else row or ())) or "none"


def _table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (columns, ["---"] * len(columns), *rows)
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


if __name__ == "__main__":
    sys.stdout.buffer.write(crosswalk_page().encode())
