"""Which links of a page, a sitemap or a feed go into the frontier."""

from collections.abc import Iterable, Iterator

from harvester.crawl import traps
from harvester.crawl.bounds import MOST_DEPTH, MOST_NESTING, Bounds
from harvester.crawl.job import Job
from harvester.crawl.lists import Entry
from harvester.extractors.page import Reading
from harvester.report import Report
from mappings.addresses import clean_url
from mappings.model import Description
from pipelines.visit import Link, Visit

_MOST_REMEMBERED = 500_000
# A site's sitemaps come after its links, or a trial of ten pages would wait for hundreds of them.
_SITEMAP_DEPTH = 100


class Follower:
    def __init__(self, job: Job, bounds: Bounds, report: Report) -> None:
        self._has_depth = job.scope.depth is not None
        self._bounds = bounds
        self._report = report
        self._yield = traps.Yield()
        # Only spares the store from hearing of a menu's links on every page; the frontier has the last word.
        self._met: set[int] = set()

    def is_trap(self, link: Link) -> bool:
        return link.via == "page" and self._yield.is_exhausted(link.url)

    def from_page(self, visit: Visit, reading: Reading) -> list[Link]:
        parent = visit.link
        links = list(self._forwarded(visit, reading))
        # Whoever gives a sitemap or a feed wants its pages, and further ones only as deep as they say.
        is_leaf = parent.via == "list" and parent.depth == 0 and not self._has_depth
        if reading.nofollow or is_leaf or visit.verdict != "ok":
            return links
        urls = traps.without_session(list(self._bounds.on_site(reading.links, visit.url)))
        found = [Link(url, parent.depth + 1) for url in urls if self._is_unmet(url)]
        if parent.via == "start" and not self._has_depth:
            found += [Link(url, 1, kind="list") for url in self._bounds.on_site(reading.feeds, visit.url)]
        if found and parent.depth == MOST_DEPTH:
            self._report.note(f"Links are followed no further than {MOST_DEPTH:,} steps from the start.")
        links += [link for link in found if self._bounds.wants(link) and self._is_sound(link)]
        resource = reading.found if isinstance(reading.found, Description) and not reading.listing else None
        self._yield.note(visit.url, resource, (link.url for link in links))
        return links

    def from_list(self, visit: Visit, entries: list[Entry]) -> list[Link]:
        parent = visit.link
        links = []
        for entry in entries:
            url = next(self._bounds.on_site([entry.url], visit.url), None)
            if url is None:
                self._report.add("skipped", entry.url, "listed in a sitemap or feed, but on another site")
            elif not entry.is_list:
                links.append(Link(url, parent.depth and parent.depth + 1, "list", lastmod=entry.lastmod))
            elif parent.nesting < MOST_NESTING:
                links.append(Link(url, parent.depth, "list", "list", parent.nesting + 1, entry.lastmod))
            else:
                self._report.add("skipped", url, f"refused: sitemaps nested over {MOST_NESTING} deep")
        return list(filter(self._bounds.wants, links))

    def from_robots(self, visit: Visit, sitemaps: Iterable[str]) -> list[Link]:
        """A sitemap names pages at any distance from the start, so a limit on depth leaves it out."""
        if self._has_depth or visit.link.via != "start" or visit.link.kind != "page":
            return []
        urls = self._bounds.on_site(map(clean_url, sitemaps), visit.url)
        return list(filter(self._bounds.wants, (Link(url, _SITEMAP_DEPTH, "list", "list") for url in urls)))

    def _forwarded(self, visit: Visit, reading: Reading) -> Iterator[Link]:
        """A refresh tag stands for a redirect."""
        if reading.refresh and visit.link.nesting < MOST_NESTING:
            for url in self._bounds.on_site([reading.refresh], visit.url):
                link = visit.link._replace(url=url, nesting=visit.link.nesting + 1, lastmod=None)
                if self._bounds.wants(link):
                    yield link

    def _is_unmet(self, url: str) -> bool:
        if hash(url) in self._met:
            return False
        if len(self._met) >= _MOST_REMEMBERED:
            self._met.clear()
        self._met.add(hash(url))
        return True

    def _is_sound(self, link: Link) -> bool:
        if fault := traps.deformity(link.url):
            self._report.add("skipped", link.url[:200], f"a trap: {fault}")
        return not fault
