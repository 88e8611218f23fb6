"""Scrapy's settings, for `harvester crawl` and `scrapy crawl site` alike. A user's are in harvester.toml."""

BOT_NAME = "dc-harvester"
SPIDER_MODULES = ["harvester.crawl.spider"]
COMMANDS_MODULE = "harvester.crawl.commands"
LOG_LEVEL = "INFO"

# On plain asyncio a process can crawl any number of times; Twisted's reactor starts only once.
TWISTED_REACTOR_ENABLED = False

TELNETCONSOLE_ENABLED = False
REMOTE_CONTROL_ENABLED = False
EXTENSIONS_BASE = {"scrapy.extensions.corestats.CoreStats": 0}

_GUARDED = "harvester.crawl.downloading.GuardedHandler"
DOWNLOAD_HANDLERS = {"http": _GUARDED, "https": _GUARDED, "file": None, "ftp": None, "s3": None, "data": None}

# Scope, depth, duplicates and redirects go by the frontier in the store, and Scrapy's own robots.txt and
# retry middlewares know neither Crawl-delay nor Retry-After.
SPIDER_MIDDLEWARES_BASE: dict[str, int] = {}
DOWNLOADER_MIDDLEWARES_BASE = {
    "harvester.crawl.downloading.RobotsMiddleware": 100,
    "harvester.crawl.downloading.RetryMiddleware": 550,
}
DUPEFILTER_CLASS = "scrapy.dupefilters.BaseDupeFilter"
SCHEDULER_PRIORITY_QUEUE = "scrapy.pqueues.ScrapyPriorityQueue"
SCHEDULER_MEMORY_QUEUE = "scrapy.squeues.FifoMemoryQueue"

ITEM_PIPELINES = {"pipelines.stages.NormalisePipeline": 100, "pipelines.stages.StorePipeline": 900}

# Each job limits what it has under way, and each host's pace is kept in the handler. A limit here would let
# slow hosts hold up the others.
CONCURRENT_REQUESTS = 0
CONCURRENT_REQUESTS_PER_DOMAIN = 1000
# A response gives one item, and Scrapy starts this many tasks for each response.
CONCURRENT_ITEMS = 1
WARN_ON_GENERATOR_RETURN_VALUE = False
