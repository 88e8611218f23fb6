"""Suggested classes and headings, as the review screen and the editor show and accept them."""

from contextlib import suppress
from typing import NamedTuple
from urllib.parse import parse_qs, urlencode

from harvester.suggesting import suggest_for
from harvester.web.language import CATALOGUING_CODES
from harvester.web.visit import Visit
from mappings.errors import HarvesterError
from mappings.model import Record, Statement
from mappings.vocabulary.text import one_line
from pipelines.edits import EDIT
from pipelines.store import suggestions
from pipelines.store.connection import Store
from pipelines.store.schemes import scheme_of
from pipelines.subjects import CLASS_SCHEMES, Suggestion


class Captioned(NamedTuple):
    suggestion: Suggestion
    caption: str
    """Empty for a heading."""

    @property
    def command(self) -> str:
        return accepting(self.suggestion.scheme, self.suggestion.value)


def suggested_for(visit: Visit, store: Store, record: Record) -> list[Captioned]:
    """A model that cannot be loaded must not keep anyone from cataloguing."""
    found = suggestions.of_record(store, record.id)
    with suppress(HarvesterError):
        found = suggest_for(store, visit.settings, record)
    has = {subject.value.casefold() for subject in record.description.all("subject")}
    return [captioned(visit, store, one) for one in found if one.value.casefold() not in has]


def captioned(visit: Visit, store: Store, suggestion: Suggestion) -> Captioned:
    if not suggestion.scheme or suggestion.scheme not in CLASS_SCHEMES:
        return Captioned(suggestion, "")
    scheme = scheme_of(store, suggestion.scheme)
    return Captioned(suggestion, scheme.caption(suggestion.value, CATALOGUING_CODES[visit.language]) or "")


def accepting(scheme: str | None, value: str) -> str:
    """The value of a button that adds this subject."""
    return f"accept subject {urlencode({'scheme': scheme or '', 'value': value})}"


def accepted_by(command: str) -> Statement | None:
    if not command.startswith("accept subject "):
        return None
    given = {name: one_line(texts[0]) for name, texts in parse_qs(command.split(" ", 2)[2]).items()}
    value = given.get("value")
    return Statement("subject", value, EDIT, scheme=given.get("scheme") or None) if value else None
