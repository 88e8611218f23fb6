"""The stage that lays a cataloguer's corrections over harvested statements."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from mappings.model import ELEMENTS, Description, Statement


class Correction(NamedTuple):
    """What a cataloguer made of one element."""

    statements: tuple[Statement, ...]
    harvested: tuple[tuple[str, str], ...]
    """The qualifiers and values that the site gave at the time."""


def is_incidental(statement: Statement) -> bool:
    """Whether the statement is about the fetch, and can differ while the resource stays the same."""
    return statement.element == "date" and (statement.is_gathered or statement.origin == "http")


def values_of(statements: Iterable[Statement]) -> tuple[tuple[str, str], ...]:
    return tuple((found.qualifier or "", found.value) for found in statements if not is_incidental(found))


def apply_edits(harvested: Description, edits: Mapping[str, Iterable[Statement]]) -> Description:
    """An edited element is replaced whole, along with the warnings about it. The date gathered stays."""
    if not edits:
        return harvested
    statements = [found for edited in edits.values() for found in edited if not found.is_gathered]
    statements += [found for found in harvested.statements if found.element not in edits or found.is_gathered]
    return replace(
        harvested,
        statements=tuple(sorted(statements, key=lambda found: ELEMENTS.index(found.element))),
        warnings=tuple(text for text in harvested.warnings if text.partition(":")[0] not in edits),
        review=tuple(element for element in harvested.review if element not in edits),
    )


def conflicts(harvested: Description, corrections: Mapping[str, Correction]) -> tuple[str, ...]:
    """The corrected elements that the site has since changed, to something other than the correction."""
    return tuple(
        element
        for element, correction in corrections.items()
        if values_of(harvested.all(element)) not in (correction.harvested, values_of(correction.statements))
    )
