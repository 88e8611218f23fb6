"""Suggesting classes and headings. This module alone works without the extra `subjects`."""

from typing import Any, NamedTuple

from mappings.model import Description, Statement
from mappings.vocabulary.notes import summaries

SUGGESTED = "suggested"
CLASS_SCHEMES = frozenset({"UDC", "DDC", "BBK", "TBK", "LCC", "GRNTI", "MSC", "JEL", "PACS"})

_OWN_ORIGINS = ("edit", "library", "rule")
_LONGEST_TEXT = 2000

Subject = tuple[str | None, str]
"""A scheme and a value."""


class Example(NamedTuple):
    """A classed record that led to a suggestion. One from a MARC file has no id."""

    title: str
    record_id: str | None


class Suggestion(NamedTuple):
    scheme: str | None
    value: str
    score: float
    similar: tuple[Example, ...] = ()

    def to_json(self) -> dict[str, Any]:
        similar = [{"title": one.title, "id": one.record_id} for one in self.similar]
        return {"scheme": self.scheme, "value": self.value, "score": self.score, "similar": similar}

    def as_statement(self) -> Statement:
        return Statement("subject", self.value, SUGGESTED, scheme=self.scheme, confidence=self.score)


def text_of(description: Description) -> str:
    """What a resource's subject is judged by, the most telling first: title, keywords, summary or text."""
    keywords = (
        found.value
        for found in description.all("subject")
        if found.scheme not in CLASS_SCHEMES and not _is_own_heading(found)
    )
    summary = next((found.value for found in summaries(description)), description.text)
    # The model takes words in capitals for names and acronyms.
    parts = (part.capitalize() if part.isupper() else part for part in (description.title or "", *keywords))
    return ". ".join(filter(None, (*parts, summary)))[:_LONGEST_TEXT]


def subjects_of(description: Description) -> list[Subject]:
    """What can be learnt from a record: its class numbers, and the headings that the library gave it."""
    found = (one for one in description.all("subject") if one.scheme in CLASS_SCHEMES or _is_own_heading(one))
    return list(dict.fromkeys((one.scheme, one.value) for one in found))


def _is_own_heading(subject: Statement) -> bool:
    """In a MARC record, a term of no scheme is a keyword."""
    return subject.origin in _OWN_ORIGINS and bool(subject.scheme or subject.origin != "library")
