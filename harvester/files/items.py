"""What reading a file gives: pages and MARC records to describe, and reasons for those left out."""

from typing import Literal, NamedTuple

from harvester.extractors.page import Page
from mappings.original import Original


class InputPage(NamedTuple):
    page: Page
    named: bool = False
    """The user named this very page, so it is catalogued even if it is a listing or says noindex."""
    is_unread: bool = False
    """A document that is over the size limit comes without its body, and with its size if that is known."""
    size: int | None = None


class InputRecord(NamedTuple):
    original: Original
    source: str
    place: str
    """Where the record stands in its file."""


class Refusal(NamedTuple):
    source: str
    outcome: Literal["skipped", "blocked", "failed"]
    reason: str


Input = InputPage | InputRecord | Refusal


def too_large(source: str, max_bytes: int) -> Refusal:
    return Refusal(source, "skipped", f"larger than the limit of {max_bytes / 2**20:g} MB")
