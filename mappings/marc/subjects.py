"""Subjects and types, as entries for either format."""

import re
from collections.abc import Iterator, Mapping

from mappings.marc.building import Entry
from mappings.marc.facts import Facts
from mappings.marc.fields import Subfield
from mappings.marc.patterns import Values
from mappings.marc.places import is_jurisdiction
from mappings.model import Statement
from mappings.normal.types import dcmi_type
from mappings.vocabulary.types import type_label

CLASS_SCHEMES = ("UDC", "BBK", "TBK", "DDC", "LCC", "GRNTI", "MSC", "JEL", "PACS")

_SUBDIVISION = re.compile(r"\s*(?:--|—)\s*|\s+–\s+")
_MESH_QUALIFIER = re.compile(r"\s*(?:--|/)\s*")
_PERIOD = re.compile(r".*(?:\d{3}|\bcentur(?:y|ies)\b)", re.IGNORECASE)


def subject_entries(facts: Facts, codes: Mapping[str, str], is_linked: bool = False) -> Iterator[Entry]:
    """`codes` gives the format's subfields for the subdivisions by topic, place and period; the last repeats.

    In a format that `is_linked`, a suggested subject is tied by a number to the field that marks it.
    """
    subjects = facts.elements["subject"]
    keywords = dict.fromkeys(subject.value for subject in subjects if not subject.scheme)
    yield Entry("subject", "keywords", {"value": list(keywords)}, splits=True)
    yield from (_subject(subject, codes) for subject in subjects if subject.scheme)
    yield Entry("subject", "topic", {})
    for number, subject in enumerate(facts.suggested, 1):
        link = f"{number}\\p" if is_linked else ""
        yield _subject(subject, codes)._replace(link=link)
        values = {"label": labelled(subject, facts), "confidence": f"{subject.confidence:.2f}"}
        yield Entry("subject", "suggested", values, link=link)


def labelled(subject: Statement, facts: Facts) -> str:
    """`УДК 94(477)` for a class number; a heading as it is."""
    if subject.scheme in CLASS_SCHEMES:
        return f"{facts.words.get(subject.scheme, subject.scheme)} {subject.value}"
    return subject.value


def _subject(subject: Statement, codes: Mapping[str, str]) -> Entry:
    if not subject.scheme:
        return Entry("subject", "keywords", {"value": subject.value})
    is_term = subject.scheme in ("LCSH", "MeSH") or not re.search(r"\d", subject.value)
    values: Values = {"value": subject.value, "scheme": subject.scheme, "heading": _heading(subject, codes)}
    return Entry("subject", (subject.scheme, "term" if is_term else "other"), values)


def type_entries(facts: Facts) -> Iterator[Entry]:
    for found in facts.elements["type"]:
        label, above = type_label(found.value, facts.agency.language), dcmi_type(found.value)
        narrower = label if above != found.value else None
        values = {"value": found.value, "label": label, "dcmi_type": above, "narrower": narrower}
        yield Entry("type", "term" if label else "text", values)


def _heading(subject: Statement, codes: Mapping[str, str]) -> list[Subfield]:
    separator = _MESH_QUALIFIER if subject.scheme == "MeSH" else _SUBDIVISION
    first, *rest = [part for part in separator.split(subject.value) if part] or [subject.value]
    subfields, left = [("a", first)], dict(codes)
    for part in rest:
        aspect = _aspect(part)
        subfields.append((left[aspect][0], part))
        left[aspect] = left[aspect][1:] or left[aspect]
    return subfields


def _aspect(subdivision: str) -> str:
    """Only a country, a continent or a name qualified by a country is known for a place."""
    if _PERIOD.match(subdivision):
        return "period"
    name = subdivision.rstrip(".)").rpartition("(")[2].rpartition(", ")[2]
    return "place" if is_jurisdiction(name) else "topic"
