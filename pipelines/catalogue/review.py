"""Which records are worth a cataloguer's look."""

from collections.abc import Iterable
from dataclasses import replace

from mappings.model import ELEMENTS, Description, Record
from pipelines.store.review import Concern


def warned(description: Description, warnings: Iterable[str]) -> Description:
    """With warnings that arose after choosing. Each puts the element that it names in doubt."""
    if not (warnings := tuple(warnings)):
        return description
    named = {*description.review, *(text.partition(":")[0] for text in warnings)}
    return replace(
        description,
        warnings=tuple(dict.fromkeys((*description.warnings, *warnings))),
        review=tuple(element for element in ELEMENTS if element in named),
    )


def concerns_of(record: Record) -> Concern:
    """An element in doubt queues the record; guesses, warnings and unknown names only say why."""
    description = record.description
    doubtful = [found for found in description.statements if found.element in description.review]
    present = {
        Concern.DOUBT: description.review,
        Concern.GUESS: any(found.guess for found in doubtful),
        Concern.WARNING: description.review and description.warnings,
        Concern.UNKNOWN_NAME: any(
            found.kind == "unknown" and found.element != "publisher" for found in doubtful
        ),
        Concern.CONFLICT: record.conflicts,
        Concern.DEAD_LINK: record.status != "live",
    }
    return Concern(sum(concern for concern, applies in present.items() if applies))
