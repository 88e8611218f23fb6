"""Runs Scrapy in the calling thread, for the commands and the workers."""

import asyncio
import logging
import signal
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from scrapy.crawler import Crawler
from scrapy.settings import Settings

from harvester.crawl import scrapy_settings
from harvester.crawl.job import Hooks, Job
from harvester.crawl.spider import SiteSpider
from harvester.crawl.storage import Storage
from harvester.signals import on_ctrl_c

# With the default handful, a few dead name servers would hold up every other host.
_LOOKUP_THREADS = 64
# Here no setting can put these to use, and no one sees stats or items: they would only cost time.
_WITHOUT_IDLE_PARTS = {
    "EXTENSIONS_BASE": {},
    "SPIDER_MIDDLEWARES_BASE": {},
    "DOWNLOADER_MIDDLEWARES_BASE": {"scrapy.downloadermiddlewares.retry.RetryMiddleware": 550},
    "ITEM_PIPELINES": {"pipelines.stages.ChoosePipeline": None},
}

# A page that breaks a stage is named in the report, not by a traceback.
logging.getLogger("scrapy.core.scraper").addHandler(logging.NullHandler())


def run_crawl(storage: Storage, jobs: Sequence[Job], hooks: Hooks) -> None:
    """Ctrl-C ends the jobs as interrupted. What ended them all, such as a full disk, is raised."""

    def stop(*_: object) -> None:
        hooks.stop.set()
        # A second Ctrl-C ends the process at once, which the store takes as it takes any crash.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    async def crawl() -> None:
        asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(_LOOKUP_THREADS))
        await Crawler(SiteSpider, settings).crawl_async(storage, jobs, hooks)

    settings = Settings()
    settings.setmodule(scrapy_settings)
    settings.setdict(_WITHOUT_IDLE_PARTS)
    with on_ctrl_c(stop):
        asyncio.run(crawl())
    if storage.failure:
        raise storage.failure
