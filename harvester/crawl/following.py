"""The links that a page, a sitemap or a feed has to its own site. The spider middlewares sift them."""

from collections.abc import Iterable, Iterator

from harvester.crawl import traps
from harvester.crawl.bounds import MOST_DEPTH, MOST_NESTING, Bounds
from harvester.crawl.job import Job
from harvester.crawl.lists import Entry
from harvester.extractors.page import Reading
from harvester.report import Report
from mappings.addresses import clean_url
from pipelines.fetch import Fetch, Link

_MOST_REMEMBERED = 500_000
# A site's sitemaps come after its links, or a trial of ten pages would wait for hundreds of them.
_SITEMAP_DEPTH = 100


class Follower:
    def __init__(self, job: Job, bounds: Bounds, report: Report) -> None:
        self._has_depth = job.scope.depth is not None
        self._bounds = bounds
        self._report = report
        # Only spares the scheduler a menu's links on every page; the frontier has the last word.
        self._met: set[int] = set()

    def from_page(self, fetch: Fetch, reading: Reading) -> Iterator[Link]:
        parent = fetch.link
        if reading.refresh and parent.nesting < MOST_NESTING:
            for url in self._bounds.on_site([reading.refresh], fetch.url):
                yield parent._replace(url=url, nesting=parent.nesting + 1, lastmod=None)
        # Whoever gives a sitemap or a feed wants its pages, and further ones only as deep as they say.
        is_leaf = parent.via == "list" and parent.depth == 0 and not self._has_depth
        if reading.nofollow or is_leaf or fetch.verdict != "ok":
            return
        urls = traps.without_session(list(self._bounds.on_site(reading.links, fetch.url)))
        yield from (Link(url, parent.depth + 1) for url in urls if self._is_unmet(url))
        if parent.via == "start" and not self._has_depth:
            yield from (Link(url, 1, kind="list") for url in self._bounds.on_site(reading.feeds, fetch.url))
        if urls and parent.depth == MOST_DEPTH:
            self._report.note(f"Links are followed no further than {MOST_DEPTH:,} steps from the start.")

    def from_list(self, fetch: Fetch, entries: list[Entry]) -> Iterator[Link]:
        parent = fetch.link
        for entry in entries:
            url = next(self._bounds.on_site([entry.url], fetch.url), None)
            if url is None:
                self._report.add("skipped", entry.url, "listed in a sitemap or feed, but on another site")
            elif not entry.is_list:
                yield Link(url, parent.depth and parent.depth + 1, "list", lastmod=entry.lastmod)
            elif parent.nesting < MOST_NESTING:
                yield Link(url, parent.depth, "list", "list", parent.nesting + 1, entry.lastmod)
            else:
                self._report.add("skipped", url, f"refused: sitemaps nested over {MOST_NESTING} deep")

    def from_robots(self, fetch: Fetch, sitemaps: Iterable[str]) -> Iterator[Link]:
        """A sitemap names pages at any distance from the start, so a limit on depth leaves it out."""
        if not self._has_depth and fetch.link.via == "start" and fetch.link.kind == "page":
            for url in self._bounds.on_site(map(clean_url, sitemaps), fetch.url):
                yield Link(url, _SITEMAP_DEPTH, "list", "list")

    def _is_unmet(self, url: str) -> bool:
        if hash(url) in self._met:
            return False
        if len(self._met) >= _MOST_REMEMBERED:
            self._met.clear()
        self._met.add(hash(url))
        return True
