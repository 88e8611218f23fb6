"""One Chromium for all the rendering of an event loop. It has no network of its own, and bounded memory."""

import asyncio
import os
import shutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from importlib.util import find_spec
from typing import TYPE_CHECKING, ClassVar

from harvester.config.settings import Settings
from harvester.net.client import user_agent
from mappings.errors import HarvesterError

if TYPE_CHECKING:
    from playwright.async_api import Browser, BrowserContext, Playwright

MOST_MEGABYTES = 1024

_PAGES_AT_ONCE = 4
_WATCH_SECONDS = 0.1
_CLOSE_SECONDS = 30
_PROGRAMS = (
    "chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge", "chrome",
    r"%ProgramFiles%\Google\Chrome\Application\chrome.exe",
    r"%ProgramFiles(x86)%\Microsoft\Edge\Application\msedge.exe",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)  # fmt: skip
# Requests are answered by the harvester. What a page opens in another way (a WebSocket, WebRTC, a preconnect)
# is sent to a proxy that cannot be found, since no name or number resolves.
_ARGUMENTS = (
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--proxy-server=http://proxy.invalid",
    "--proxy-bypass-list=<-loopback>",
    "--webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--disable-quic",
    "--disable-gpu",
    "--disable-3d-apis",
    f"--js-flags=--max-old-space-size={MOST_MEGABYTES // 2}",
)


def require_browser(settings: Settings) -> str:
    """The path of the program."""
    if not find_spec("playwright") or not find_spec("psutil"):
        raise HarvesterError(
            '--render needs the render extra; in a clone of dc-harvester, run: pip install ".[render]"'
        )
    named = settings.crawl.browser
    for program in [named] if named else _PROGRAMS:
        if path := shutil.which(os.path.expandvars(program)):
            return path
    if named:
        raise HarvesterError(f'the browser "{named}" is not found; mend browser under [crawl]')
    raise HarvesterError("--render needs Chromium, Chrome or Edge; install one, or set browser under [crawl]")


class SharedBrowser:
    """Starts with the first page, and ends when its last user leaves."""

    _by_loop: ClassVar[dict[asyncio.AbstractEventLoop, "SharedBrowser"]] = {}

    def __init__(self) -> None:
        self._users = 0
        self._turns = asyncio.Semaphore(_PAGES_AT_ONCE)
        self._playwright: Playwright | None = None
        self._starting: asyncio.Task[Browser] | None = None

    @classmethod
    def join(cls) -> "SharedBrowser":
        shared = cls._by_loop.setdefault(asyncio.get_running_loop(), cls())
        shared._users += 1
        return shared

    async def leave(self) -> None:
        from playwright.async_api import Error

        self._users -= 1
        if self._users:
            return
        del self._by_loop[asyncio.get_running_loop()]
        if self._starting:
            with suppress(HarvesterError, Error, TimeoutError):
                await asyncio.wait_for((await self._starting).close(), _CLOSE_SECONDS)
        if self._playwright:
            await self._playwright.stop()

    @asynccontextmanager
    async def context(self, settings: Settings) -> AsyncIterator["BrowserContext"]:
        """A fresh profile, so that no page colours the next."""
        from playwright.async_api import Error

        async with self._turns:
            browser = await self._running(settings)
            context = await browser.new_context(
                user_agent=user_agent(settings),
                service_workers="block",
                accept_downloads=False,
                bypass_csp=True,
            )
            watch = asyncio.create_task(_limit_memory(browser))
            try:
                yield context
            finally:
                watch.cancel()
                with suppress(Error, TimeoutError):
                    await asyncio.wait_for(context.close(), _CLOSE_SECONDS)

    async def _running(self, settings: Settings) -> "Browser":
        """The start is shielded, since a browser that is left half started could not be closed."""
        if not self._starting or (self._starting.done() and not self._starting.result().is_connected()):
            self._starting = asyncio.create_task(self._start(require_browser(settings)))
        return await asyncio.shield(self._starting)

    async def _start(self, program: str) -> "Browser":
        from playwright.async_api import Error, async_playwright

        self._playwright = self._playwright or await async_playwright().start()
        # Chromium's sandbox works neither for root nor in most containers.
        for sandbox in (False,) if hasattr(os, "geteuid") and os.geteuid() == 0 else (True, False):
            try:
                return await self._playwright.chromium.launch(
                    executable_path=program, args=_ARGUMENTS, chromium_sandbox=sandbox, handle_sigint=False
                )
            except Error as error:
                cause = error.message.partition("\n")[0]
        raise HarvesterError(f"the browser {program} does not start ({cause})")


async def _limit_memory(browser: "Browser") -> None:
    """The limit on the scripts' heap covers neither buffers nor the tree. A killed page counts as crashed."""
    import psutil
    from playwright.async_api import Error

    with suppress(Error):
        session = await browser.new_browser_cdp_session()
        try:
            while True:
                for one in (await session.send("SystemInfo.getProcessInfo"))["processInfo"]:
                    with suppress(psutil.Error):
                        if (process := psutil.Process(one["id"])).memory_info().rss > MOST_MEGABYTES * 2**20:
                            process.kill()
                await asyncio.sleep(_WATCH_SECONDS)
        finally:
            await session.detach()
