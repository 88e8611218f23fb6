"""What reading a file gives: pages to describe, and reasons for those that there will be none of."""

from typing import Literal, NamedTuple

from harvester.extractors.page import Page


class Offer(NamedTuple):
    page: Page
    named: bool = False
    """The user named this very page, so it is catalogued even if it is a listing or says noindex."""


class Refusal(NamedTuple):
    source: str
    outcome: Literal["skipped", "blocked", "failed"]
    reason: str


def too_large(source: str, max_bytes: int) -> Refusal:
    return Refusal(source, "skipped", f"larger than the limit of {max_bytes / 2**20:g} MB")
