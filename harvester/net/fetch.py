"""One blocking fetch with the crawler's guards, for `describe`, OAI-PMH and the web editor."""

import asyncio
from contextlib import aclosing
from urllib.parse import urlsplit

from harvester.config.settings import Settings
from harvester.extractors.page import Page
from harvester.net.client import Client
from harvester.net.failures import FetchError
from harvester.net.rendering import Renderer
from harvester.net.reply import Redirects, Reply
from mappings.addresses import is_web_url, url_key


class StatusError(FetchError):
    """The server answered, but not with the page."""

    def __init__(self, url: str, reply: Reply) -> None:
        super().__init__(url, reply.status_line, transient=reply.is_server_trouble)
        self.status = reply.status
        self.retry_after = reply.retry_after
        self.page = reply.page(url)


def fetch(
    url: str,
    settings: Settings,
    *,
    source_name: str | None = None,
    public_only: bool = False,
    within: str | None = None,
    render: bool = False,
) -> Page:
    """Follows redirects, and raises FetchError for all but a page.

    The address counts as typed by the operator, and so may be on an intranet, unless `public_only` is set.
    With `within`, a redirect may lead only to a variant of that address, with any query.
    """
    typed = [url] if is_web_url(url) and not public_only else []
    client = Client(settings, typed, source_name)
    renderer = Renderer(settings, client.get) if render else None
    reply = asyncio.run(_last_reply(client, renderer, url, within))
    if not reply.is_success:
        raise StatusError(url, reply)
    return reply.page(url)


async def _last_reply(client: Client, renderer: Renderer | None, url: str, within: str | None) -> Reply:
    async def get() -> Reply:
        reply = await client.get(redirects.url, redirects.headers)
        return await renderer.render(reply) if renderer else reply

    redirects = Redirects(url)
    async with aclosing(client), aclosing(renderer or client):
        while (reply := await get()).is_redirect:
            redirects.follow(reply)
            if within and _endpoint(redirects.url) != _endpoint(within):
                elsewhere = redirects.url.partition("?")[0]
                reason = f"it redirects to {elsewhere}; give that address if it is the right one"
                raise FetchError(within, reason, refused=True)
    return reply


def _endpoint(url: str) -> str:
    return url_key(urlsplit(url)._replace(query="").geturl())
