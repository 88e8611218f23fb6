"""robots.txt as RFC 9309 has it. The stock middleware ignores Crawl-delay, and allows all after a 503."""

import asyncio
import re
import time
from codecs import BOM_UTF8
from functools import partial
from typing import Self

from protego import Protego
from scrapy import Request
from scrapy.crawler import Crawler

from harvester.crawl.bounds import origin_of
from harvester.crawl.handler import download
from harvester.crawl.judging import NotFetched
from harvester.crawl.slot import HostClosedError, JobSlot
from harvester.net.client import PRODUCT
from harvester.net.failures import FetchError
from harvester.net.reply import Redirects

_MOST_BYTES = 512 * 1024
_MOST_SECONDS = 24 * 3600
_RULE = re.compile(rb"(?:dis)?allow[ \t]*:[^\r\n]*", re.IGNORECASE)
_HIGH_OCTET = re.compile(rb"%([89a-fA-F][0-9a-fA-F])|[\x80-\xff]")
# People copy the whole User-Agent from their logs.
_VERSION = re.compile(rb"(user-agent[ \t]*:[ \t]*%b)/[^\r\n]*" % PRODUCT.encode(), re.IGNORECASE)


class RobotsMiddleware:
    def __init__(self, crawler: Crawler) -> None:
        self._crawler = crawler

    @classmethod
    def from_crawler(cls, crawler: Crawler) -> Self:
        return cls(crawler)

    async def process_request(self, request: Request) -> None:
        slot: JobSlot | None = request.meta.get("job_slot")
        if not slot or request.meta.get("dont_obey_robotstxt"):
            return
        origin = origin_of(request.url)
        if origin not in slot.robots or time.monotonic() - slot.robots[origin][0] > _MOST_SECONDS:
            slot.robots[origin] = time.monotonic(), asyncio.create_task(self._rules(slot, origin))
        if isinstance(rules := await slot.robots[origin][1], FetchError):
            raise HostClosedError(request.url, rules.reason, refused=rules.refused)
        if not rules.can_fetch(_octets(request.url.encode()).decode(), PRODUCT):
            self._crawler.stats.inc_value("robotstxt/forbidden")
            raise NotFetched(reason="robots.txt forbids it", was_asked=False)
        request.meta.update(crawl_delay=rules.crawl_delay(PRODUCT) or 0, robots=rules)

    async def _rules(self, slot: JobSlot, origin: str) -> Protego | FetchError:
        get = partial(download, self._crawler, job_slot=slot, dont_obey_robotstxt=True)
        redirects, reply = Redirects(f"{origin}/robots.txt"), None
        try:
            while (reply := await get(redirects.url, redirects.headers)).is_redirect:
                redirects.follow(reply)
        except FetchError as error:
            # A redirect that may not be followed leaves the host without the file, not out of order.
            return Protego() if reply and error.refused else error
        if reply.is_server_trouble:
            return FetchError(
                origin, f"robots.txt answers {reply.status_line}, which bars the site; try later"
            )
        text = reply.body[:_MOST_BYTES].removeprefix(BOM_UTF8) if reply.is_success else b""
        text = _RULE.sub(lambda rule: _octets(rule[0]), _VERSION.sub(rb"\1", text))
        return Protego.parse(text.decode(errors="replace"))


def _octets(text: bytes) -> bytes:
    """Protego reads escapes as UTF-8, which makes all the letters of an old code page one and the same."""
    return _HIGH_OCTET.sub(lambda found: b"~x" + (found[1] or found[0].hex().encode()).upper(), text)
