"""Running a page's scripts. Its requests are made by the caller's guarded client, or not at all."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from importlib.resources import files
from typing import TYPE_CHECKING

from harvester.config.settings import Settings
from harvester.net.browser import SharedBrowser, require_browser
from harvester.net.failures import FetchError, TooLargeError
from harvester.net.reply import Redirects, Reply
from mappings.addresses import is_web_url, url_key

if TYPE_CHECKING:
    from playwright.async_api import Page, Request, Route

__all__ = ["Renderer", "require_browser"]

Get = Callable[[str, Mapping[str, str]], Awaitable[Reply]]

MOST_REQUESTS = 150

_REQUESTS_AT_ONCE = 4
_FETCHED_TYPES = ("script", "xhr", "fetch")
# A step is a second on the page's clock, which is put forward, and a short pause on ours.
_FEWEST_STEPS, _MOST_STEPS, _QUIET_STEPS = 5, 20, 3
_PAUSE_SECONDS = 0.1
_UNSENT = ("sec-", "if-", "accept-", "proxy-", "host", "user-agent", "connection", "range", "content-", ":")
_OF_THE_TRANSFER = (
    "content-length",
    "content-encoding",
    "transfer-encoding",
    "content-disposition",
    "refresh",
)
# They stay the same when what the scripts show has changed.
_VALIDATORS = ("etag", "last-modified")


class Renderer:
    """`get` follows no redirect, and may wait for its turn or raise FetchError."""

    def __init__(self, settings: Settings, get: Get) -> None:
        self._settings = settings
        self._get = get
        self._browser: SharedBrowser | None = None
        self._scripts: dict[str, Reply] = {}

    async def render(self, reply: Reply) -> Reply:
        """The built page in UTF-8, or a redirect if its scripts leave it. Other replies pass as they are."""
        if reply.status != 200 or "html" not in reply.headers.get("content-type", "").lower():
            return reply
        from playwright.async_api import Error

        limits = self._settings.crawl
        self._browser = self._browser or SharedBrowser.join()
        tab = _Tab(reply, self._subresource, limits.max_bytes)
        try:
            async with self._browser.context(self._settings) as context:
                await context.route("**/*", tab.answer)
                page = await context.new_page()
                async with asyncio.timeout(limits.timeout):
                    return await tab.load(page, time.monotonic() + limits.timeout / 2)
        except TimeoutError:
            reason = f"its scripts do not come to rest in {limits.timeout:g} seconds (crawl.timeout)"
            # The scripts that have come by now are kept, so another try gets further.
            raise FetchError(reply.url, reason, transient=tab.lacks_scripts) from None
        except Error:
            raise FetchError(
                reply.url, "the browser broke off, perhaps since the page takes too much memory"
            ) from None
        finally:
            tab.close()

    async def aclose(self) -> None:
        browser, self._browser = self._browser, None
        if browser:
            await browser.leave()

    async def _subresource(self, request: "Request") -> Reply:
        """Redirects are followed here, since the browser would follow them unasked."""
        if known := self._scripts.get(request.url):
            return known
        asked = {
            name: text for name, text in (await request.all_headers()).items() if not name.startswith(_UNSENT)
        }
        redirects = Redirects(request.url)
        reply = await self._get(request.url, asked)
        while reply.is_redirect:
            redirects.follow(reply)
            reply = await self._get(
                redirects.url, {"Accept": asked.get("accept", "*/*"), **redirects.headers}
            )
        if request.resource_type == "script" and not reply.is_server_trouble:
            self._scripts[request.url] = reply
            while sum(len(one.body) for one in self._scripts.values()) > self._settings.crawl.max_bytes:
                del self._scripts[next(iter(self._scripts))]
        return reply


class _Tab:
    """One page's time in the browser."""

    def __init__(self, reply: Reply, fetch: Callable[["Request"], Awaitable[Reply]], max_bytes: int) -> None:
        self._reply = reply
        self._fetch = fetch
        self._max_bytes = max_bytes
        self._page: Page | None = None
        self._is_loaded = False
        self._leaves_for: str | None = None
        self._requests = self._bytes = self._events = 0
        self._pending: dict[asyncio.Future[Reply], str] = {}
        self._turns = asyncio.Semaphore(_REQUESTS_AT_ONCE)

    @property
    def lacks_scripts(self) -> bool:
        return "script" in self._pending.values()

    async def load(self, page: "Page", patience: float) -> Reply:
        """From the moment `patience` on, it waits for scripts only: data may be a poll that never ends."""
        from playwright.async_api import Error

        self._page = page
        page.on("popup", lambda popup: popup.close())
        await page.clock.install()
        await page.goto(self._reply.url, wait_until="commit", timeout=0)
        quiet, before = 0, None
        for step in range(_MOST_STEPS):
            while self.lacks_scripts or (self._pending and time.monotonic() < patience):
                await asyncio.sleep(_PAUSE_SECONDS / 4)
            # It passes on the errors of the page's own timers.
            with suppress(Error):
                await page.clock.run_for(1000)
            await asyncio.sleep(_PAUSE_SECONDS)
            now = self._events, await page.evaluate("`${document.documentElement.outerHTML.length}`")
            quiet, before = quiet + 1 if now == before else 0, now
            if self._leaves_for:
                return replace(self._reply, status=302, headers={"location": self._leaves_for}, body=b"")
            if (step >= _FEWEST_STEPS and quiet >= _QUIET_STEPS) or time.monotonic() > patience:
                break
        return await self._snapshot(page)

    async def answer(self, route: "Route") -> None:
        from playwright.async_api import Error

        request = route.request
        try:
            if request.is_navigation_request():
                await self._navigate(route)
            elif request.resource_type == "stylesheet":
                # Loaders of scripts wait for their styles, and give up if those fail.
                await route.fulfill(content_type="text/css")
            elif reply := await self._fetched(request):
                await _fulfil(route, reply)
            else:
                await route.abort()
        except Error:
            # The page is closed, or not open yet. Left to itself, the browser reaches nothing.
            with suppress(Error):
                await route.fallback()

    def close(self) -> None:
        for task in self._pending:
            task.cancel()

    async def _navigate(self, route: "Route") -> None:
        if not self._is_loaded:
            self._is_loaded = True
            await _fulfil(route, self._reply)
            return
        request = route.request
        is_ours = (
            self._page is not None and request.frame == self._page.main_frame and request.method == "GET"
        )
        if is_ours and is_web_url(request.url) and url_key(request.url) != url_key(self._reply.url):
            self._leaves_for = self._leaves_for or request.url
        # With no content, the page stays where it is.
        await route.fulfill(status=204)

    async def _fetched(self, request: "Request") -> Reply | None:
        """Only GET, so that harvesting changes nothing on a site."""
        if request.method != "GET" or request.resource_type not in _FETCHED_TYPES:
            return None
        self._requests += 1
        if self._requests > MOST_REQUESTS:
            return None
        self._events += 1
        task = asyncio.ensure_future(self._in_turn(request))
        self._pending[task] = request.resource_type
        try:
            return await task
        except (FetchError, asyncio.CancelledError):
            return None
        finally:
            self._events += 1
            del self._pending[task]

    async def _in_turn(self, request: "Request") -> Reply:
        async with self._turns:
            if self._bytes > self._max_bytes:
                raise TooLargeError(request.url, self._max_bytes)
            reply = await self._fetch(request)
        self._bytes += len(reply.body)
        return reply

    async def _snapshot(self, page: "Page") -> Reply:
        script = files("harvester.net").joinpath("snapshot.js").read_text("utf-8")
        html = await page.evaluate(script, self._max_bytes)
        if not isinstance(html, str):
            raise TooLargeError(self._reply.url, self._max_bytes, "text/html")
        kept = {
            name: text
            for name, text in self._reply.headers.items()
            if name not in (*_OF_THE_TRANSFER, *_VALIDATORS)
        }
        headers = kept | {"content-type": "text/html; charset=utf-8"}
        return replace(self._reply, headers=headers, body=html.encode(errors="replace"))


async def _fulfil(route: "Route", reply: Reply) -> None:
    headers = {
        name: text for name, text in reply.headers.items() if name not in (*_OF_THE_TRANSFER, "set-cookie")
    }
    if reply.cookies:
        headers["set-cookie"] = "\n".join(filter(str.isprintable, reply.cookies))
    if not reply.body.isascii() and "html" in (kind := headers.get("content-type", "").partition(";")[0]):
        # Chromium never guesses UTF-8.
        with suppress(UnicodeDecodeError):
            reply.body.decode()
            headers["content-type"] = f"{kind}; charset=utf-8"
    await route.fulfill(status=reply.status, headers=headers, body=reply.body)
