"""The links that a page, a sitemap or a feed has to its own site. The spider middlewares sift them."""

from collections.abc import Iterator, Sequence

from harvester.crawl import traps
from harvester.crawl.bounds import MOST_DEPTH, MOST_NESTING, Bounds, origin_of
from harvester.crawl.job import Job
from harvester.crawl.lists import Entry
from harvester.extractors.documents.kinds import is_document
from harvester.extractors.page import Reading
from harvester.extractors.platforms import Platform, platform_named
from harvester.extractors.tables import phrases
from harvester.report import Report
from mappings.addresses import clean_url, is_web_url, site_of
from pipelines.fetch import Fetch, Link

_MOST_REMEMBERED = 500_000
# A site's sitemaps come after its links, or a trial of ten pages would wait for hundreds of them.
_SITEMAP_DEPTH = 100


class Follower:
    def __init__(self, job: Job, bounds: Bounds, report: Report, *, wants_logins: bool) -> None:
        self._has_depth = job.scope.depth is not None or job.scope.as_one
        self._bounds, self._report, self._wants_logins = bounds, report, wants_logins
        # Spares the scheduler a menu's links on every page, and the site a list in every order.
        self._met: set[int] = set()
        self._platform = platform_named()

    def from_page(self, fetch: Fetch, reading: Reading) -> Iterator[Link]:
        parent = fetch.link
        if reading.refresh and parent.nesting < MOST_NESTING:
            for url in self._bounds.on_site([reading.refresh], fetch.url):
                yield parent._replace(url=url, nesting=parent.nesting + 1, lastmod=None)
        # Whoever gives a sitemap or a feed wants its pages, and further ones only as deep as they say.
        is_leaf = parent.via == "list" and parent.depth == 0 and not self._has_depth
        if reading.nofollow or is_leaf or fetch.verdict != "ok" or not (platform := reading.platform):
            return
        self._platform = platform
        urls = traps.without_session(list(self._bounds.on_site(reading.links, fetch.url)))
        own = platform.likeness(fetch.url)
        is_choice_of_languages = parent.via == "start" and all(platform.likeness(url) == own for url in urls)
        self._is_unmet(own)
        for url in filter(self._is_unmet, urls):
            # Most links of a narrow crawl lead out of it, and are not worth the making of a request.
            plain = self._bounds.wants(Link(url, parent.depth + 1)) and self._to_fetch(url, platform)
            if plain and (is_choice_of_languages or self._is_unmet(platform.likeness(plain))):
                yield self._link(url, reading, parent.depth + 1)._replace(url=plain)
        if parent.via == "start" and not self._has_depth:
            feeds = (
                url for url in self._bounds.on_site(reading.feeds, fetch.url) if self._to_fetch(url, platform)
            )
            yield from (Link(url, 1, kind="list") for url in feeds)
        if urls and parent.depth == MOST_DEPTH:
            self._report.note(f"Links are followed no further than {MOST_DEPTH:,} steps from the start.")

    def from_list(self, fetch: Fetch, entries: list[Entry]) -> Iterator[Link]:
        parent, is_on_site = fetch.link, self._bounds.is_on_site(fetch.url)
        home = fetch.url if is_on_site else min(self._bounds.start_origins)
        for entry in entries:
            is_sibling = entry.is_list and not is_on_site and site_of(entry.url) == site_of(fetch.url)
            url = entry.url if is_sibling else next(self._bounds.on_site([entry.url], home), None)
            if url is None:
                self._report.add("skipped", entry.url, "listed in a sitemap or feed, but on another site")
            elif not entry.is_list:
                if plain := self._to_fetch(url, self._platform):
                    yield Link(plain, parent.depth and parent.depth + 1, "list", lastmod=entry.lastmod)
            elif parent.nesting < MOST_NESTING:
                yield Link(url, parent.depth, "list", "list", parent.nesting + 1, entry.lastmod)
            else:
                self._report.add("skipped", url, f"refused: sitemaps nested over {MOST_NESTING} deep")

    def to_sitemaps(self, fetch: Fetch, named: Sequence[str], reading: Reading | None) -> Iterator[Link]:
        """Those that robots.txt names; else, where scripts may hide links, the usual one.

        A sitemap names pages at any distance from the start, so a limit on depth leaves it out.
        """
        if self._has_depth or fetch.link.via != "start" or fetch.link.kind != "page":
            return
        urls = [clean_url(url) for url in named if is_web_url(url)]
        for url in urls:
            yield Link(next(self._bounds.on_site([url], fetch.url), url), _SITEMAP_DEPTH, "list", "list")
        if not urls and reading and (reading.has_scripts or reading.is_shell):
            yield Link(f"{origin_of(fetch.url)}/sitemap.xml", _SITEMAP_DEPTH, "guess", "list")

    def _to_fetch(self, url: str, platform: Platform) -> str | None:
        url = platform.plain_address(url)
        is_unwanted = platform.is_unfetched(url) or (not self._wants_logins and platform.is_login(url))
        return None if is_unwanted else url

    def _link(self, url: str, reading: Reading, depth: int) -> Link:
        if url in reading.frames:
            titles = reading.resource.all("title") if reading.resource else ()
            return Link(
                url, depth, "frame", text=next((one.value for one in titles if one.tag == "title"), "")
            )
        may_be_document = is_document(url) or phrases("pages.link.downloads").search(url)
        return Link(url, depth, text=reading.link_text(url) if may_be_document else "")

    def _is_unmet(self, url: str) -> bool:
        if hash(url) in self._met:
            return False
        if len(self._met) >= _MOST_REMEMBERED:
            self._met.clear()
        self._met.add(hash(url))
        return True
