"""Crosswalk profiles: the built-in ones, and a library's own on top of them."""

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from mappings.cataloguing import (
    PROFILE_SETTINGS,
    RDF_PROFILES,
    Cataloguing,
    Rules,
    is_profile_file,
    profile_name,
)
from mappings.errors import HarvesterError
from mappings.marc.iso2709 import FIELD_LIMIT
from mappings.marc.patterns import RECORD_VALUES, Pattern, read_pattern
from mappings.marc.tables import table
from mappings.textfiles import read_toml
from mappings.vocabulary.words import words_in

BUILT_IN = {
    **dict.fromkeys(("ukrmarc", "ifla", "koha", "irbis"), "unimarc"),
    **dict.fromkeys(("marc21", "marc21-264", "koha-marc21"), "marc21"),
    "irbis-text": "irbis",
}
FORMAT_NAMES = {"unimarc": "UNIMARC", "marc21": "MARC 21", "irbis": "IRBIS text"}
# What a UNIMARC profile's name stands for in another format.
TWINS = {("koha", "marc21"): "koha-marc21", ("irbis", "irbis"): "irbis-text"}
# The section whose rows are a library's own fields, which every record gets.
LOCAL = "local"
# Sections that take a new row for a scheme or a qualifier.
_OPEN = ("subject", "identifier", "relation", "description", "coverage", "rights")
# Rows of those sections that are named after no scheme or qualifier.
_OWN_VALUES = ("keywords", "topic", "suggested", "host", "book", "issue", "part", "series", "thesis", "own")
# Without these a library system discards the record, so they stay as they are.
_FIXED = (("record", "number"), ("record", "coded"))
_REQUIRED = (("title", "proper"), ("record", "agency"))

Row = tuple[str, str]


class Profile(NamedTuple):
    format: str
    rows: Mapping[Row, tuple[Pattern, ...]]
    """By section and name. A dropped row has no patterns."""


def profile_for(cataloguing: Cataloguing, marc_format: str) -> Profile:
    """The profile that the settings name for this format, with its words in the language of cataloguing."""
    rules, setting = cataloguing.rules, PROFILE_SETTINGS[marc_format]
    name = getattr(rules, setting)
    if marc_format != "unimarc" and name == getattr(Rules, setting):
        name = TWINS.get((rules.profile, marc_format), name)
    name = TWINS.get((name, marc_format), name)
    profile = _worded(name, _stamp(name), cataloguing.agency.language)
    if profile.format != marc_format:
        fitting = ", ".join(key for key, found in BUILT_IN.items() if found == marc_format)
        wanted = FORMAT_NAMES[marc_format]
        raise HarvesterError(f"{name} is no {wanted} profile; try {fitting}, or a file with one as its base")
    return profile


def check_profiles(cataloguing: Cataloguing) -> None:
    """Raises HarvesterError for a profile that cannot be used, before any work depends on it."""
    for marc_format in FORMAT_NAMES:
        profile_for(cataloguing, marc_format)


def replace_profile(cataloguing: Cataloguing, name: str, marc_format: str) -> Cataloguing:
    """With this profile, a name or a path, in place of the format's own."""
    name = str(Path(name).resolve()) if is_profile_file(name) else name
    # With the UNIMARC profile put back, no twin of it takes the place of the one asked for.
    asked: dict[str, Any] = {PROFILE_SETTINGS[marc_format]: name}
    if (cataloguing.rules.profile, marc_format) in TWINS:
        asked["profile"] = Rules.profile
    changed = replace(cataloguing, rules=replace(cataloguing.rules, **asked))
    profile_for(changed, marc_format)
    return changed


def _stamp(name: str) -> tuple[int, int] | None:
    """Changes with the file, so that a running server takes up a corrected profile."""
    if not is_profile_file(name):
        return None
    try:
        status = Path(name).stat()
    except OSError as error:
        raise HarvesterError(f"the profile {name} cannot be read: {error.strerror}") from None
    return status.st_mtime_ns, status.st_size


@lru_cache(maxsize=32)
def _worded(name: str, _version: object, language: str) -> Profile:
    profile, words = _read(name), words_in(language)
    rows = {row: tuple(one.in_words(words) for one in patterns) for row, patterns in profile.rows.items()}
    return profile._replace(rows=rows)


@cache
def built_in(name: str) -> Profile:
    data = dict(table(name))
    above = built_in(data.pop("base")).rows if "base" in data else {}
    rows = {row: _patterns(notation) for row, notation in _rows(data, name)}
    return Profile(BUILT_IN[name], {**above, **rows})


def _read(name: str) -> Profile:
    if name in BUILT_IN:
        return built_in(name)
    if name in RDF_PROFILES:
        raise HarvesterError(f'"{name}" is a profile of the RDF formats, whose setting is rdf_profile')
    if not is_profile_file(name):
        raise HarvesterError(f'"{name}" is no profile; try {", ".join(BUILT_IN)} or a file ending in .toml')
    data = read_toml(Path(name))
    base_name = profile_name(str(data.pop("base", "")))
    if not base_name:
        raise HarvesterError(f'{name} names no base; begin it with base = "ukrmarc" or base = "marc21"')
    if base_name not in BUILT_IN:
        raise HarvesterError(f'{name}, base: "{base_name}" is no profile; {_advice(base_name, BUILT_IN)}')
    base = built_in(base_name)
    rows = dict(base.rows)
    for row, notation in _rows(data, name):
        try:
            rows[row] = _changed_row(base, row, notation)
        except ValueError as error:
            raise HarvesterError(f"{name}, {'.'.join(row)}: {error}") from None
    return base._replace(rows=rows)


def _rows(data: Mapping[str, Any], name: str) -> Iterator[tuple[Row, object]]:
    for section, rows in data.items():
        if not isinstance(rows, dict):
            raise HarvesterError(
                f"{name}, {section}: a row needs a section; write it below [subject] or the like"
            )
        yield from (((section, key), notation) for key, notation in rows.items())


def _patterns(notation: object) -> tuple[Pattern, ...]:
    if notation is False:
        return ()
    each = isinstance(notation, dict) and notation.keys() == {"each"}
    notation = notation["each"] if each and isinstance(notation, dict) else notation
    lines: list[Any] = notation if isinstance(notation, list) else [notation]
    if not all(isinstance(line, str) for line in lines):
        raise ValueError('write a field in quotes, a tag such as "653", or false to drop the row')
    if any(len(line.encode()) > FIELD_LIMIT for line in lines):
        raise ValueError(f"a field holds {FIELD_LIMIT:,} bytes; shorten it")
    return tuple(read_pattern(line, each) for line in lines)


def _changed_row(base: Profile, row: Row, notation: object) -> tuple[Pattern, ...]:
    _check_name(base, row)
    if notation is False or notation in ("", []):
        if row in _REQUIRED:
            raise ValueError("every record needs this field, so it cannot be dropped")
        return ()
    if type(notation) in (str, int) and re.fullmatch(r"[0-9]{3}", tag := str(notation).strip()):
        return _moved(base.rows.get(row, ()), tag)
    patterns = _patterns(notation)
    if base.format != "irbis" and any(
        not slot.code for one in patterns if one.tag >= "010" for slot in one.slots
    ):
        raise ValueError("only IRBIS has text outside subfields; write $a in place of $_")
    known = {*RECORD_VALUES, *(f"words.{key}" for key in words_in("eng")), *_values_of(base, row)}
    if unknown := min(_names(patterns) - known, default=None):
        raise ValueError(f"{{{unknown}}} is no value of this row; {_advice(unknown, known)}")
    return patterns


def _values_of(base: Profile, row: Row) -> set[str]:
    """Those that any built-in profile of the format uses in this row, or in the row that it is a case of."""
    is_case = row not in base.rows or (row[0] in _OPEN and row[1] not in _OWN_VALUES)
    rows = [row, (row[0], "other")] if is_case else [row]
    profiles = (built_in(name) for name, found in BUILT_IN.items() if found == base.format)
    names = _names(pattern for profile in profiles for like in rows for pattern in profile.rows.get(like, ()))
    # MARC 21's own row has {dated_part}.
    return names | {"part"} if row == ("relation", "host") else names


def _names(patterns: Iterable[Pattern]) -> set[str]:
    return {name for pattern in patterns for slot in pattern.slots for name in slot.names}


def _check_name(base: Profile, row: Row) -> None:
    section, key = row
    sections = {found for found, _ in base.rows} | {LOCAL}
    if section not in sections:
        raise ValueError(f"there is no section [{section}]; {_advice(section, sections)}")
    if row in _FIXED:
        raise ValueError("library systems depend on this row, so it cannot be changed")
    keys = [name for found, name in base.rows if found == section]
    if key in keys or section == LOCAL:
        return
    # In an open section a name close to a known one is a slip, not a new scheme.
    if section not in _OPEN or _nearest(key, keys, 0.85):
        raise ValueError(f"there is no such row; {_advice(key, keys)}")


def _moved(patterns: tuple[Pattern, ...], tag: str) -> tuple[Pattern, ...]:
    if len(patterns) != 1:
        raise ValueError(
            f'a tag alone moves a row of one field; write this one in full, like "{tag} ##$a..."'
        )
    if tag == "000" or (tag < "010") != (patterns[0].tag < "010"):
        raise ValueError(f"{patterns[0].tag} cannot move to {tag}: tags below 010 have no subfields")
    return (patterns[0]._replace(tag=tag),)


def _nearest(name: str, known: Iterable[str], cutoff: float) -> str | None:
    by_lower = {key.lower(): key for key in known}
    near = difflib.get_close_matches(name.lower(), by_lower, n=1, cutoff=cutoff)
    return by_lower[near[0]] if near else None


def _advice(name: str, known: Iterable[str]) -> str:
    names = sorted(known)
    if near := _nearest(name, names, 0.6):
        return f"did you mean {near}?"
    return f"try {', '.join(key for key in names if not key.startswith('words.'))}"
