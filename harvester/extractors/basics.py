"""What is known of anything that was fetched, however little it says."""

from datetime import UTC

from harvester.extractors.page import Page
from mappings.addresses import is_web_url
from mappings.model import GATHERED, Statement


def basics_of(page: Page, url: str, media_type: str, type_term: str) -> list[Statement]:
    origin = _origin(page)
    return [
        Statement("format", media_type, origin, scheme="IMT"),
        Statement("type", type_term, origin),
        Statement("identifier", url, origin, scheme="URL"),
        gathered_date(page),
    ]


def gathered_date(page: Page) -> Statement:
    return Statement("date", f"{page.fetched.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}", _origin(page), GATHERED)


def _origin(page: Page) -> str:
    return "http" if is_web_url(page.url) else "file"
