"""The stage that lays a cataloguer's corrections over harvested statements."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from mappings.model import ELEMENTS, Description, Statement
from mappings.normal.udc import udc_warning

EDIT = "edit"
TOPIC = "topic"
"""The record's topic is corrected, logged and undone like an element, but is no part of the description."""


class Correction(NamedTuple):
    """What a cataloguer made of one element."""

    statements: tuple[Statement, ...]
    harvested: tuple[tuple[str, str], ...]
    """The qualifiers and values that the site gave at the time."""

    @property
    def added_subjects(self) -> tuple[Statement, ...]:
        """The typed subjects, if those of the site were left as they stood. These then still follow it."""
        own = [found for found in self.statements if found.origin != "rule"]
        kept, added = own[: len(self.harvested)], own[len(self.harvested) :]
        is_addition = (
            values_of(kept) == self.harvested
            and all(found.origin != EDIT for found in kept)
            and all((found.element, found.origin) == ("subject", EDIT) for found in added)
        )
        return tuple(added) if is_addition else ()


def is_incidental(statement: Statement) -> bool:
    """Whether the statement is about the fetch, and can differ while the resource stays the same."""
    return statement.element == "date" and (statement.is_gathered or statement.origin == "http")


def values_of(statements: Iterable[Statement]) -> tuple[tuple[str, str], ...]:
    return tuple((found.qualifier or "", found.value) for found in statements if not is_incidental(found))


def udc_warnings(statements: Iterable[Statement]) -> list[str]:
    faults = (udc_warning(found.value) for found in statements if found.scheme == "UDC")
    return [f"subject: {fault}" for fault in faults if fault]


def apply_edits(harvested: Description, edits: Mapping[str, Iterable[Statement]]) -> Description:
    """An edited element is replaced whole, along with the doubts about it. The date gathered stays."""
    edits = {element: statements for element, statements in edits.items() if element != TOPIC}
    if not edits:
        return harvested
    statements = [found for edited in edits.values() for found in edited if not found.is_gathered]
    warnings = [text for text in harvested.warnings if text.partition(":")[0] not in edits]
    warnings += (malformed := udc_warnings(statements))
    doubted = {*harvested.review} - {*edits} | ({"subject"} if malformed else set())
    statements += [found for found in harvested.statements if found.element not in edits or found.is_gathered]
    return replace(
        harvested,
        statements=tuple(sorted(statements, key=lambda found: ELEMENTS.index(found.element))),
        warnings=tuple(dict.fromkeys(warnings)),
        review=tuple(element for element in ELEMENTS if element in doubted),
        runners_up=tuple(found for found in harvested.runners_up if found.element not in edits),
    )


def apply_corrections(harvested: Description, corrections: Mapping[str, Correction]) -> Description:
    edits = {element: made.statements for element, made in corrections.items()}
    if "subject" in corrections and (added := corrections["subject"].added_subjects):
        typed = {(found.scheme, found.value) for found in added}
        site = (found for found in harvested.all("subject") if (found.scheme, found.value) not in typed)
        edits["subject"] = (*site, *added)
    return apply_edits(harvested, edits)


def conflicts(harvested: Description, corrections: Mapping[str, Correction]) -> tuple[str, ...]:
    """The corrected elements that the site has since changed, to something other than the correction."""
    return tuple(
        element
        for element, correction in corrections.items()
        if element != TOPIC
        and not correction.added_subjects
        and values_of(harvested.all(element)) not in (correction.harvested, values_of(correction.statements))
    )
