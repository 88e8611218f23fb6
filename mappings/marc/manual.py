"""Makes the manual's crosswalk page from the data: `python -m mappings.marc.manual > docs/crosswalk.md`."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from typing import Any

from mappings.cataloguing import CATALOGUING_LANGUAGES
from mappings.marc.profiles import BUILT_IN, FORMAT_NAMES
from mappings.marc.tables import table
from mappings.normal.types import dcmi_type, known_types
from mappings.vocabulary.types import content_of, traits_of
from mappings.vocabulary.words import table as vocabulary

_INTRODUCTION = """\
# Crosswalk

Which field each Dublin Core statement goes to. `#` is a blank, `?` an indicator that depends on the record,
and `{name}` a value; [Exports](exports.md) explains the notation, the coded fields and a library's own
profile.

This page is made from the data files: `python -m mappings.marc.manual > docs/crosswalk.md`."""
_COMMENTED_ROW = re.compile(r"^\[(\w+)\]$|^# (.+)\n(\w+) = ", re.MULTILINE)


def crosswalk_page() -> str:
    sections = [_INTRODUCTION, *map(_profile, BUILT_IN), _types(), _roles(), _words()]
    return "\n\n".join(sections) + "\n"


def _profile(name: str) -> str:
    base = table(name).get("base")
    heading = f"## {FORMAT_NAMES[BUILT_IN[name]]}: profile `{name}`"
    lead = [f"As `{base}`, but for these rows."] if base else []
    return "\n\n".join([heading, *lead, _table(("Row", "Takes", "Field"), _rows(name))])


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


def _types() -> str:
    rows = []
    for term in known_types():
        traits = traits_of(term)
        content, level = content_of(traits["content"]), traits.get("level", "m")
        labels = [traits[language] for language in CATALOGUING_LANGUAGES]
        rows.append((term, str(dcmi_type(term)), content.unimarc + level, content.marc21 + level, *labels))
    columns = ("Term", "DCMI Type", "UNIMARC", "MARC 21", *CATALOGUING_LANGUAGES)
    lead = "The codes are leader/06-07. With a host, level `m` becomes `a`."
    return f"## Types\n\n{lead}\n\n{_table(columns, rows)}"


def _roles() -> str:
    keys = ("code", *CATALOGUING_LANGUAGES)
    rows = [(role, *(row[key] for key in keys)) for role, row in vocabulary("roles").items()]
    return f"## Roles\n\n{_table(('Role', 'UNIMARC $4', *CATALOGUING_LANGUAGES), rows)}"


def _words() -> str:
    words = vocabulary("words").items()
    rows = [(key, *(forms[language] for language in CATALOGUING_LANGUAGES)) for key, forms in words]
    lead = "A row names one as `{words.place}`."
    return f"## Words\n\n{lead}\n\n{_table(('Word', *CATALOGUING_LANGUAGES), rows)}"


def _table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (columns, ["---"] * len(columns), *rows)
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


if __name__ == "__main__":
    sys.stdout.buffer.write(crosswalk_page().encode())
