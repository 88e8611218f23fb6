"""Which addresses belong to a job."""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import unquote, urlsplit

from harvester.crawl.job import Job
from harvester.crawl.sections import Section
from mappings.addresses import site_of
from pipelines.fetch import Link

MOST_DEPTH = 2000
MOST_NESTING = 5


class Bounds:
    """A site is a host and port, with or without `www.`, by http or https."""

    def __init__(self, job: Job, start_urls: Iterable[str] = ()) -> None:
        self._sites = job.sites
        depth = 0 if job.scope.as_one else job.scope.depth
        self._depth = MOST_DEPTH if depth is None else depth
        self._include = [re.compile(pattern) for pattern in job.scope.include]
        self._exclude = [re.compile(pattern) for pattern in job.scope.exclude]
        self._sections = set(map(Section.of, job.urls)) if job.scope.scope == "path" else set()
        self.hosts = tuple({_host(f"http://{site}") for site in self._sites})
        self.start_origins: set[str] = set()
        for url in start_urls:
            self.take_in(url)

    def take_in(self, start_url: str) -> None:
        """Adds the port and the section that a start URL redirects to, but no section that holds its own."""
        if _host(start_url) in self.hosts:
            self._sites.add(site_of(start_url))
            self.start_origins.add(origin_of(start_url))
            section = Section.of(start_url)
            if self._sections and not any(map(section.is_above, self._sections)):
                self._sections.add(section)

    def is_on_site(self, url: str) -> bool:
        return site_of(url) in self._sites

    def admits(self, link: Link) -> bool:
        """A site may keep its sitemaps on another host."""
        return (self.is_on_site(link.url) or (link.kind, link.via) == ("list", "list")) and self.wants(link)

    def wants(self, link: Link) -> bool:
        """For an address on the site. `include` and a section pick pages, and so do not hide sitemaps."""
        if link.via == "start":
            return True
        if link.depth > self._depth or (self._exclude and _matches(self._exclude, link.url)):
            return False
        if link.kind == "list":
            return True
        is_in_section = not self._sections or any(section.holds(link.url) for section in self._sections)
        return is_in_section and (not self._include or _matches(self._include, link.url))

    def on_site(self, urls: Iterable[str], page_url: str) -> Iterator[str]:
        """The clean addresses that are on the site, spelt as the page's own so that each is met once."""
        origin = origin_of(page_url)
        own = f"{origin}/"
        for url in urls:
            if url.startswith(own):
                yield url
            elif any(host in url for host in self.hosts) and self.is_on_site(url):
                is_safer = url.startswith("https:") and not origin.startswith("https:")
                is_variant = site_of(url) == site_of(origin) and not is_safer
                yield origin + url.removeprefix(origin_of(url)) if is_variant else url


def origin_of(url: str) -> str:
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc}"


def _matches(patterns: list[re.Pattern[str]], url: str) -> bool:
    """People write a Cyrillic path as their browser shows it, not in escapes."""
    return any(pattern.search(url) or ("%" in url and pattern.search(unquote(url))) for pattern in patterns)


def _host(url: str) -> str:
    return (urlsplit(url).hostname or "").removeprefix("www.")
