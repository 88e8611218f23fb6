"""Runs Scrapy in the calling thread until a shift has ended."""

import asyncio
import signal
from concurrent.futures import ThreadPoolExecutor

from scrapy.crawler import Crawler
from scrapy.settings import Settings

from harvester.crawl import scrapy_settings
from harvester.crawl.interrupts import on_ctrl_c
from harvester.crawl.shift import Shift
from harvester.crawl.spider import SiteSpider

# With the default handful, a few dead name servers would hold up every other host.
_LOOKUP_THREADS = 64


def run_shift(shift: Shift) -> None:
    """Ctrl-C ends the jobs as interrupted. What ended them all, such as a full disk, is raised."""

    def stop(*_: object) -> None:
        shift.hooks.stop.set()
        # A second Ctrl-C ends the process at once, which the store takes as it takes any crash.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with on_ctrl_c(stop):
        asyncio.run(_crawl(shift))
    if shift.failure:
        raise shift.failure


async def _crawl(shift: Shift) -> None:
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(_LOOKUP_THREADS))
    settings = Settings()
    settings.setmodule(scrapy_settings)
    # Only `scrapy crawl` shows the counts that the extensions keep.
    settings.set("EXTENSIONS_BASE", {})
    await Crawler(SiteSpider, settings).crawl_async(shift=shift)
