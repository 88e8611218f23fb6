"""A page that a browser has saved as one file, with its pictures."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import UTC
from email import message_from_bytes
from email.utils import parsedate_to_datetime

from harvester.extractors.page import Page
from mappings.addresses import is_web_url

# The page is the first part, so the pictures after it need no parsing.
PAGE_BYTES = 8 * 2**20

_HEADER = re.compile(rb"[A-Za-z-]{2,40}: ")
_MIME = re.compile(rb"(?im)^mime-version:")
_SAVED_PAGE = re.compile(rb"(?im)^(?:content-type:\s*multipart/related|(?:snapshot-)?content-location:)")


def unwrapped(page: Page) -> Page:
    """The page within, at the address that it was saved from unless another was given. Else the same page."""
    body = page.body[:PAGE_BYTES].removeprefix(b"\xef\xbb\xbf")
    if not (
        _HEADER.match(body) and _MIME.search(body, endpos=4096) and _SAVED_PAGE.search(body, endpos=4096)
    ):
        return page
    message = message_from_bytes(body)
    part = next((part for part in message.walk() if part.get_content_type() == "text/html"), None)
    if part is None or not isinstance(html := part.get_payload(decode=True), bytes):
        return page
    locations = (message.get("Snapshot-Content-Location", ""), part.get("Content-Location", ""))
    urls = (page.url, *("".join(str(location).split()) for location in locations))
    page = replace(
        page,
        url=next(filter(is_web_url, urls), page.url),
        body=html,
        headers={"content-type": str(part.get("Content-Type", "text/html"))},
    )
    with suppress(ValueError, OverflowError):
        saved = parsedate_to_datetime(str(message.get("Date", "")))
        page = replace(page, fetched=saved.replace(tzinfo=saved.tzinfo or UTC).astimezone(UTC))
    return page
