"""One blocking fetch with the crawler's guards, for `describe`, OAI-PMH and the web editor."""

import asyncio
from contextlib import aclosing, nullcontext

from harvester.config.settings import Settings
from harvester.extractors.page import Page
from harvester.net.client import Client
from harvester.net.failures import FetchError
from harvester.net.rendering import Renderer
from harvester.net.reply import Redirects, Reply
from mappings.addresses import is_web_url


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
    render: bool = False,
) -> Page:
    """Follows redirects, and raises FetchError for all but a page.

    The address counts as typed by the operator, and so may be on an intranet, unless `public_only` is set.
    """
    typed = [url] if is_web_url(url) and not public_only else []
    client = Client(settings, typed, source_name)
    reply = asyncio.run(_last_reply(url, client, Renderer(settings, client.get) if render else None))
    if not reply.is_success:
        raise StatusError(url, reply)
    return reply.page(url)


async def _last_reply(url: str, client: Client, renderer: Renderer | None) -> Reply:
    redirects = Redirects(url)
    async with aclosing(client), aclosing(renderer) if renderer else nullcontext():
        while True:
            reply = await client.get(redirects.url, redirects.headers)
            if renderer:
                reply = await renderer.render(reply)
            if not reply.is_redirect:
                return reply
            redirects.follow(reply)
