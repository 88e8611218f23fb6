"""What goes into the extractors, and what comes out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Literal

from mappings.model import Description

if TYPE_CHECKING:
    from harvester.extractors.platforms import Platform


@dataclass(frozen=True, slots=True)
class Page:
    """The bytes of a web page or a document, however they were got."""

    url: str
    """Where the bytes came from. A file with no known address has its `file:` URI."""
    body: bytes
    source: str
    """The URL or path as it was given."""
    headers: Mapping[str, str] = field(default_factory=dict)
    """HTTP response headers, their names in lower case."""
    fetched: datetime = field(default_factory=lambda: datetime.now(UTC))


@dataclass(frozen=True, slots=True)
class NoResource:
    """Why a page gives no description."""

    kind: Literal["not-found", "error", "blocked", "empty", "unsupported", "too-large", "shell"]
    reason: str


@dataclass(frozen=True, slots=True)
class Reading:
    """All that one parse of a page yields."""

    found: Description | NoResource
    """The candidate statements, not yet normalised or chosen."""
    is_document: bool = False
    listing: str | None = None
    """Set for a page that leads to resources without being one: pagination, tag, login, attachment, ..."""
    noindex: bool = False
    nofollow: bool = False
    links: tuple[str, ...] = ()
    """Absolute http(s) addresses that may be on the hosts asked for, without those marked rel=nofollow."""
    link_text: Callable[[str], str] = lambda _: ""
    """The words of the link to one of those."""
    frames: tuple[str, ...] = ()
    """Those of the links that the page shows within itself."""
    platform: "Platform | None" = None
    has_scripts: bool = False
    feeds: tuple[str, ...] = ()
    refresh: str | None = None
    """Where a meta refresh tag sends the reader."""
    oai_endpoint: str | None = None
    """The likely OAI-PMH base URL, when the page was made by DSpace, EPrints or OJS."""

    @property
    def resource(self) -> Description | None:
        return self.found if isinstance(self.found, Description) and not self.listing else None

    @property
    def is_shell(self) -> bool:
        return isinstance(self.found, NoResource) and self.found.kind == "shell"
