"""The Scrapy project's settings. The spider `site` adds its own components to them."""

BOT_NAME = "dc-harvester"
SPIDER_MODULES = ["harvester.crawl.spider"]
COMMANDS_MODULE = "harvester.crawl.commands"
LOG_LEVEL = "INFO"
FEED_EXPORT_ENCODING = "utf-8"

# On plain asyncio a process can crawl any number of times, in any thread; Twisted's reactor starts only once.
# Scrapy calls this mode experimental, so pyproject.toml holds it to the release that is tested.
TWISTED_REACTOR_ENABLED = False

# Nothing listens, and no link reaches a local file or a private address.
TELNETCONSOLE_ENABLED = False
REMOTE_CONTROL_ENABLED = False
_GUARDED = "harvester.crawl.handler.GuardedHandler"
DOWNLOAD_HANDLERS = {"http": _GUARDED, "https": _GUARDED, "file": None, "ftp": None, "s3": None, "data": None}

# The guarded client does these under its limits, and sends no Accept-Language that would choose for a site.
COMPRESSION_ENABLED = False
HTTPPROXY_ENABLED = False
USER_AGENT = None
DEFAULT_REQUEST_HEADERS: dict[str, str] = {}
# Cookies last through one page's redirects, so that no page colours the next.
COOKIES_ENABLED = False
# A page with a refresh tag may be a resource as well, so the spider judges it.
METAREFRESH_ENABLED = False

RETRY_TIMES = 1
RETRY_HTTP_CODES = [408, 429, 502, 503, 504]
RETRY_EXCEPTIONS = ["harvester.crawl.handler.TransientError"]
RETRY_GIVE_UP_LOG_LEVEL = "INFO"

# The scheduler limits each job, and PolitenessMiddleware each host. A limit here would let slow hosts hold up
# the others.
CONCURRENT_REQUESTS = 0
CONCURRENT_REQUESTS_PER_DOMAIN = 1000
# A response gives one item, and Scrapy starts this many tasks for each response.
CONCURRENT_ITEMS = 1
WARN_ON_GENERATOR_RETURN_VALUE = False
