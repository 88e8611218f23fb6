"""What the reader of each kind of document returns."""

from collections.abc import Sequence
from typing import NamedTuple

from mappings.model import Statement

MOST_LINES = 80


class Line(NamedTuple):
    text: str
    size: float = 0
    """Of the type, in points; 0 when not known."""


class Contents(NamedTuple):
    statements: Sequence[Statement] = ()
    pages: int | None = None
    lines: Sequence[Line] = ()
    """The start of the text."""
    fault: str | None = None
    """Why some or all could not be read, to follow "the file": `is encrypted`."""


class UnreadableError(Exception):
    """The message follows "the file"."""


class TooLargeError(Exception):
    """The archive inflates past the size limit."""
