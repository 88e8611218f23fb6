"""What taking a runner-up makes of an element."""

from collections.abc import Sequence

from mappings.model import Description, Statement
from mappings.vocabulary.notes import is_summary
from pipelines.edits import values_of


def confirmed(statements: Sequence[Statement]) -> tuple[Statement, ...]:
    """A value that a cataloguer takes keeps its origin, and is no longer a guess."""
    return tuple(found._replace(guess=False, confidence=None) for found in statements)


def displaced(description: Description, runner_up: Sequence[Statement]) -> list[Statement]:
    """The chosen values that it ran against. Parallel titles, other dates and class numbers are not."""
    first = runner_up[0]
    found = [one for one in description.all(first.element) if not one.is_gathered]
    if first.element in ("title", "date"):
        main = description.main_title if first.element == "title" else description.publication_date
        return [one for one in found if one == main]
    if first.element == "subject":
        return [one for one in found if one.scheme == first.scheme]
    if first.element == "description":
        return [one for one in found if is_summary(one)][:1]
    if first.element in ("creator", "contributor", "publisher", "language"):
        return found
    return [one for one in found if (one.qualifier, one.scheme) == (first.qualifier, first.scheme)]


def with_runner_up(description: Description, runner_up: Sequence[Statement]) -> list[Statement]:
    """The element's statements, with the runner-up first."""
    gone, taken = displaced(description, runner_up), {found.value for found in runner_up}
    rest = (one for one in description.all(runner_up[0].element) if not one.is_gathered)
    return [*confirmed(runner_up), *(one for one in rest if one not in gone and one.value not in taken)]


def alternatives(shown: Description, harvested: Description, element: str) -> list[tuple[Statement, ...]]:
    """The harvest's runners-up that would change what is shown."""
    return [
        runner_up
        for runner_up in harvested.alternatives(element)
        if values_of(runner_up) != values_of(displaced(shown, runner_up))
    ]
