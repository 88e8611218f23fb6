"""What the reader of each kind of document returns."""

from collections.abc import Sequence
from typing import NamedTuple

from mappings.model import Statement

MOST_LINES = 80
# The tag of a title that is no more than the first line of a text.
FIRST_LINE = "first line"
# The origins whose values a publisher has typed, where an office program fills in its own.
E_BOOKS = ("epub", "fb2")
# Properties and a first page lie within this much of a text, and a tree takes many times its source.
PART_BYTES = 2**20
# How the files of Office 97 begin.
COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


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
    text: str = ""
    """The start of a text that has no first page to look at."""


class UnreadableError(Exception):
    """The message follows "the file"."""


class TooLargeError(Exception):
    """The archive inflates past the size limit."""
