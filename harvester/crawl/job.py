"""The unit of work: one source to crawl, on this machine or another."""

import re
import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from harvester.report import Report
from mappings.addresses import site_of, typed_url
from mappings.errors import HarvesterError


@dataclass(frozen=True)
class Scope:
    """How much of a site is crawled. Start URLs always pass."""

    depth: int | None = None
    max_pages: int | None = None
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    scope: str = "site"
    """`path` keeps to the start URLs and what lies under them."""
    as_one: bool = False
    render: bool = False

    def __post_init__(self) -> None:
        if self.scope not in ("site", "path"):
            raise HarvesterError(f'"{self.scope}" is no scope; try site or path')
        for pattern in (*self.include, *self.exclude):
            try:
                re.compile(pattern)
            except (re.error, OverflowError) as error:
                advice = "write \\ before a ( [ ? * or + that is meant as itself"
                raise HarvesterError(f'"{pattern}" is no regular expression ({error}); {advice}') from None

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Scope":
        return cls(**{**data, "include": tuple(data["include"]), "exclude": tuple(data["exclude"])})


@dataclass(frozen=True)
class Job:
    urls: tuple[str, ...]
    """Where the crawl starts: pages, sitemaps or feeds."""
    name: str | None = None
    """The source's name, which its records carry."""
    scope: Scope = field(default_factory=Scope)
    topic: str | None = None
    delay: float | None = None
    """In place of the delay of the settings."""
    public_only: bool = False
    """Whether even the start URLs must be public: for a source that the operator did not type."""
    link_check: str | None = None
    """Set for a job that only checks the links of this site. `urls` are then where they were learnt."""

    @property
    def key(self) -> str:
        """What the store knows the job's frontier by."""
        if self.link_check:
            return " ".join(["links of", self.link_check, "from", self.name or "", *self.urls])
        return self.name or " ".join(sorted(self.urls))

    @property
    def label(self) -> str:
        return self.link_check or self.name or self.urls[0]

    @property
    def sites(self) -> set[str]:
        return {self.link_check} if self.link_check else set(map(site_of, self.urls))

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Job":
        return cls(**{**data, "urls": tuple(data["urls"]), "scope": Scope.from_json(data["scope"])})


@dataclass
class Hooks:
    on_progress: Callable[[Job, Report], object] = lambda *_: None
    on_done: Callable[[Job, Report], object] = lambda *_: None
    stop: threading.Event = field(default_factory=threading.Event)
    """Set from any thread, it ends the jobs as interrupted."""


def jobs_for(typed: Iterable[str], scope: Scope | None = None) -> list[Job]:
    """One job for each site among the addresses that a person typed."""
    by_site: dict[str, list[str]] = {}
    for url in dict.fromkeys(map(typed_url, typed)):
        by_site.setdefault(site_of(url), []).append(url)
    return [Job(tuple(urls), scope=scope or Scope()) for urls in by_site.values()]
