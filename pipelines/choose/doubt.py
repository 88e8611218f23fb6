"""Which elements of a description are worth a cataloguer's look."""

from mappings.model import ELEMENTS, Description, Statement
from pipelines.choose.trust import rules


def with_confidence(found: Statement) -> Statement:
    """A value that was not ranked against rivals is as sure as its origin."""
    if found.confidence is not None or found.is_gathered:
        return found
    sureness = rules()["confidence"]
    return found._replace(
        confidence=sureness.get("guess" if found.guess else found.origin, sureness["other"])
    )


def in_doubt(chosen: Description) -> tuple[str, ...]:
    """Those that an earlier stage doubted, that hold a guess or have a warning, and a missing title."""
    elements = {
        *chosen.review,
        *(found.element for found in chosen.statements if _is_doubtful(found)),
        *(_subject_of(warning) for warning in chosen.warnings if warning not in rules()["harmless_warnings"]),
        *(() if chosen.title else ("title",)),
    }
    return tuple(element for element in ELEMENTS if element in elements)


def _is_doubtful(found: Statement) -> bool:
    is_unplaced_name = found.kind == "unknown" and found.element == "creator"
    return found.guess or is_unplaced_name or (found.origin == "link" and found.element == "title")


def _subject_of(warning: str) -> str:
    element = warning.partition(":")[0]
    return element if element in ELEMENTS else "format"
