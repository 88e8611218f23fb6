"""Crosswalk rows read backwards: which row a field fits, and which of its subfields is which value."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from fnmatch import fnmatchcase
from functools import cache
from typing import NamedTuple

from mappings.marc.fields import Field
from mappings.marc.patterns import OWN_CODES, Pattern, read_pattern
from mappings.marc.profiles import BUILT_IN, built_in
from mappings.marc.tables import table
from mappings.original import MarcFormat
from mappings.vocabulary.words import words_in

LANGUAGES = ("eng", "ukr", "rus")

Place = tuple[str, str]
"""The tag of an embedded field, or nothing, and a subfield's code."""


class Match(NamedTuple):
    """A field as a row sees it."""

    section: str
    row: str
    field: Field
    values: tuple[tuple[str, str], ...]
    """The name and the text of each value, in the order of the field."""

    def all(self, *names: str) -> list[str]:
        return [text for name, text in self.values if name in names]

    def first(self, *names: str) -> str:
        return next((text for name in names for text in self.all(name)), "")


class _Row(NamedTuple):
    section: str
    name: str
    indicators: str
    values: Mapping[Place, tuple[str, str]]
    """A value's name, and the label that stands before it."""
    marks: tuple[tuple[str, str], ...]
    """Constant subfields, such as `$2doi`."""

    def fit(self, field: Field) -> tuple[int, int] | None:
        """Higher for a closer fit; None when the field lacks a mark or a label of the row."""
        labels = [(code, label) for (_, code), (_, label) in self.values.items() if label]
        for code, start in labels:
            if not any(text.startswith(start) for text in field.values(code)):
                return None
        if any(
            text not in (one.lower().strip(" .") for one in field.values(code)) for code, text in self.marks
        ):
            return None
        return len(self.marks) + len(labels), fnmatchcase(field.indicators, self.indicators)


def match(field: Field, marc_format: MarcFormat) -> Match | None:
    """Of rows that fit equally well, the first is taken."""
    fits = [(fit, row) for row in _rows(marc_format).get(field.tag, ()) if (fit := row.fit(field))]
    if not fits:
        return None
    row = max(fits, key=lambda pair: pair[0])[1]
    return Match(row.section, row.name, field, tuple(_values(row, field)))


def is_read(tag: str, marc_format: MarcFormat) -> bool:
    return tag in _rows(marc_format)


def _values(row: _Row, field: Field) -> Iterator[tuple[str, str]]:
    embedded = ""
    for code, text in field.subfields or [("", field.data)]:
        if code == "1" and field.tag[0] == "4" and text[:3].isdigit():
            embedded = text[:3]
            continue
        # In IRBIS a field of one value is written with or without `^A`.
        codes = (code, {"": "a", "a": ""}.get(code, code), OWN_CODES if code.isalpha() else code)
        if found := next(filter(None, (row.values.get((embedded, one)) for one in codes)), None):
            yield found[0], text.removeprefix(found[1])


@cache
def _rows(marc_format: MarcFormat) -> dict[str, list[_Row]]:
    rows: defaultdict[str, list[_Row]] = defaultdict(list)
    for section, name, pattern in _patterns(marc_format):
        for language in LANGUAGES:
            row = _row(section, name, pattern.in_words(words_in(language)))
            if row not in rows[pattern.tag]:
                rows[pattern.tag].append(row)
    return dict(rows)


def _patterns(marc_format: MarcFormat) -> Iterator[tuple[str, str, Pattern]]:
    """The rows that are only read, then those of the built-in profiles that serve both directions."""
    reading = table("reading")
    for section, rows in reading[marc_format].items():
        for name, notations in rows.items():
            for notation in [notations] if isinstance(notations, str) else notations:
                tags, _, rest = notation.partition(" ")
                yield from ((section, name, read_pattern(f"{tag} {rest}")) for tag in tags.split(","))
    for profile in (name for name, found in BUILT_IN.items() if found == marc_format):
        for (section, name), patterns in built_in(profile).rows.items():
            if section in reading["both_ways"] and name not in reading["both_ways"][section]["except"]:
                yield from ((section, name, pattern) for pattern in patterns)


def _row(section: str, name: str, pattern: Pattern) -> _Row:
    values, marks, embedded = {}, [], ""
    for slot in pattern.slots:
        if slot.names:
            values[embedded, slot.code] = (slot.names[0], slot.pieces[0])
        elif slot.code == "1" and pattern.tag[0] == "4":
            embedded = slot.pieces[0][:3]
        else:
            marks.append((slot.code, slot.pieces[0].lower()))
    return _Row(section, name, pattern.indicators, values, tuple(marks))
