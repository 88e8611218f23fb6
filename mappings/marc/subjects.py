"""Subjects and types, as entries for either format."""

import re
from collections.abc import Iterator, Mapping
from functools import cache

from mappings.marc.building import Entry
from mappings.marc.facts import Facts
from mappings.marc.fields import Subfield
from mappings.marc.patterns import Values
from mappings.marc.tables import table
from mappings.model import Statement
from mappings.normal.types import dcmi_type
from mappings.vocabulary.types import type_label

_SUBDIVISION = re.compile(r"\s*(?:--|—)\s*|\s+–\s+")
_MESH_QUALIFIER = re.compile(r"\s*(?:--|/)\s*")
_PERIOD = re.compile(r".*(?:\d{3}|\bcentur(?:y|ies)\b)", re.IGNORECASE)


def subject_entries(facts: Facts, codes: Mapping[str, str]) -> Iterator[Entry]:
    """`codes` gives the format's subfield for a subdivision by topic, place and period."""
    subjects = facts.elements["subject"]
    keywords = dict.fromkeys(subject.value for subject in subjects if not subject.scheme)
    yield Entry("subject", "keywords", {"value": list(keywords)}, splits=True)
    for subject in subjects:
        if subject.scheme:
            is_term = not re.search(r"\d", subject.value)
            values: Values = {
                "value": subject.value,
                "scheme": subject.scheme,
                "heading": _heading(subject, codes),
            }
            yield Entry("subject", (subject.scheme, "term" if is_term else "other"), values)
    yield Entry("subject", "topic", {})


def type_entries(facts: Facts) -> Iterator[Entry]:
    for found in facts.elements["type"]:
        label, above = type_label(found.value, facts.agency.language), dcmi_type(found.value)
        narrower = label if above != found.value else None
        values = {"value": found.value, "label": label, "dcmi_type": above, "narrower": narrower}
        yield Entry("type", "term" if label else "text", values)


def _heading(subject: Statement, codes: Mapping[str, str]) -> list[Subfield]:
    separator = _MESH_QUALIFIER if subject.scheme == "MeSH" else _SUBDIVISION
    first, *rest = [part for part in separator.split(subject.value) if part] or [subject.value]
    return [("a", first), *((codes[_aspect(part)], part) for part in rest)]


def _aspect(subdivision: str) -> str:
    """Only a country, a continent or a name qualified by a country is known for a place."""
    if _PERIOD.match(subdivision):
        return "period"
    name = subdivision.rstrip(".)").rpartition("(")[2].rpartition(", ")[2]
    return "place" if name.casefold() in _places() else "topic"


@cache
def _places() -> frozenset[str]:
    from babel import Locale

    names = [name for language in ("en", "uk", "ru") for name in Locale(language).territories.values()]
    return frozenset(name.casefold() for name in (*names, *table("places")["names"]))
