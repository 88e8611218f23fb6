"""All that asking for one address has taught, as the store takes it in. It can travel as JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, NamedTuple

from pipelines.capture import Capture, unprocessed

Verdict = Literal["ok", "unreachable", "missing", "gone"]
Ending = Literal["done", "failed", "passing"]
"""A `failed` address is tried again by a resumed crawl. A `passing` one is forgotten after the round."""


class Link(NamedTuple):
    """An address for the frontier."""

    url: str
    depth: int = 0
    via: Literal["start", "list", "page", "frame", "guess"] = "page"
    """What named it: the operator, a sitemap or feed, a page's link or frame; or nothing but custom."""
    kind: Literal["page", "list"] = "page"
    nesting: int = 0
    """How many sitemap indexes or refresh tags in a row led here; they add nothing to the depth."""
    lastmod: str | None = None
    text: str = ""
    """The words of a link that may lead to a document; for a frame, the title of the page that shows it."""


class Validators(NamedTuple):
    etag: str | None = None
    modified: str | None = None
    digest: str | None = None
    """Of the reply, for a server that sends an unchanged page all the same."""

    @property
    def headers(self) -> dict[str, str]:
        conditions = {"If-None-Match": self.etag, "If-Modified-Since": self.modified}
        return {name: value for name, value in conditions.items() if value}


@dataclass(frozen=True, slots=True)
class Fetch:
    crawl: str
    """The key of the crawl that it belongs to."""
    link: Link
    outcome: Literal["unchanged", "skipped", "blocked", "failed"] | None = None
    """For the report. A capture's outcome is up to the store, and a sitemap has none."""
    reason: str = ""
    verdict: Verdict | None = None
    ending: Ending = "done"
    was_asked: bool = True
    landed: str | None = None
    """Where redirects led, if to another address."""
    has_moved: bool = False
    """Whether the resource is at `landed` for good."""
    validators: Validators = Validators()  # noqa: RUF009
    links: tuple[Link, ...] = ()
    capture: Capture | None = None
    is_noindex: bool = False

    @property
    def url(self) -> str:
        return self.landed or self.link.url

    @property
    def counts_as_page(self) -> bool:
        return self.was_asked and self.link.kind == "page"

    def without_capture(self, outcome: Literal["skipped", "failed"], reason: str) -> "Fetch":
        """With no validators either, the next crawl reads the page again."""
        return replace(self, outcome=outcome, reason=reason, capture=None, validators=Validators())

    def failing(self, error: Exception) -> "Fetch":
        return self.without_capture("failed", unprocessed(error))

    def to_json(self) -> dict[str, Any]:
        data = {one.name: getattr(self, one.name) for one in fields(self)}
        return data | {"capture": self.capture.to_json() if self.capture else None}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Fetch":
        typed = {
            "link": Link(*data["link"]),
            "validators": Validators(*data["validators"]),
            "links": tuple(Link(*link) for link in data["links"]),
            "capture": data["capture"] and Capture.from_json(data["capture"]),
        }
        return cls(**{**data, **typed})
