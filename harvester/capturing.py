"""The start of the one way that all input takes: from bytes to the item that the pipelines work on."""

import hashlib

from harvester.extractors.page import Page, Reading
from mappings.addresses import clean_url
from mappings.model import Description
from pipelines.capture import Capture


def digest_of(body: bytes) -> str | None:
    """Documents that were left unread are no copies of each other."""
    return hashlib.sha256(body).hexdigest()[:32] if body else None


def capture_of(
    page: Page,
    reading: Reading,
    source_name: str | None = None,
    topic: str | None = None,
    digest: str | None = None,
) -> Capture:
    """The item for a page that gave a description. Its candidates are not yet normalised."""
    assert isinstance(reading.found, Description)
    return Capture(
        key=clean_url(page.url),
        candidates=reading.found,
        channel="document" if reading.is_document else "page",
        digest=digest or digest_of(page.body),
        source_name=source_name,
        topic=topic,
    )
