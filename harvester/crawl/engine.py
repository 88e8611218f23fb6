"""Runs Scrapy in the calling thread until a shift has ended."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from scrapy.crawler import Crawler
from scrapy.settings import Settings

from harvester.crawl import scrapy_settings
from harvester.crawl.shift import Shift
from harvester.crawl.spider import SiteSpider

# With the default handful, a few dead name servers would hold up every other host.
_LOOKUP_THREADS = 64


def run_shift(shift: Shift) -> None:
    """Ctrl-C ends the jobs as interrupted. What ended them all, such as a full disk, is raised."""
    asyncio.run(_crawl(shift))
    if shift.failure:
        raise shift.failure


async def _crawl(shift: Shift) -> None:
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(_LOOKUP_THREADS))
    settings = Settings()
    settings.setmodule(scrapy_settings)
    crawl = asyncio.create_task(Crawler(SiteSpider, settings).crawl_async(shift=shift))
    # asyncio turns the first Ctrl-C into a cancellation, on Windows too.
    with suppress(asyncio.CancelledError):
        await asyncio.shield(crawl)
    if not crawl.done():
        shift.hooks.stop.set()
    await crawl
