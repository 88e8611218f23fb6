"""The download handler: every request, also one of `scrapy shell`, goes through the guarded client."""

from contextlib import aclosing
from dataclasses import replace

from scrapy import Request
from scrapy.core.downloader.handlers.base import BaseDownloadHandler
from scrapy.http import HtmlResponse, Response, XmlResponse

from harvester.config.settings import load_settings
from harvester.net.client import Client
from harvester.net.failures import FetchError
from harvester.net.reply import Reply


class TransientError(FetchError):
    """For RETRY_EXCEPTIONS, which goes by class."""


class GuardedHandler(BaseDownloadHandler):
    async def download_request(self, request: Request) -> Response:
        try:
            reply = request.meta["reply"] = await self._get(request)
        except FetchError as error:
            raise TransientError(error.url, error.reason) if error.transient else error from None
        media_type = reply.headers.get("content-type", "").partition(";")[0].lower()
        kind = HtmlResponse if "html" in media_type else XmlResponse if media_type[-3:] == "xml" else Response
        return kind(request.url, reply.status, dict(reply.headers), reply.body)

    async def _get(self, request: Request) -> Reply:
        headers = dict(request.headers.to_unicode_dict())
        if slot := request.meta.get("job_slot"):
            with slot.until_stopped(request.url):
                return await slot.client.get(request.url, headers, slot.unwanted)  # type: ignore[no-any-return]
        # In a crawl, only the start URLs count as typed by the operator; in the shell, what is asked for.
        asked = request.meta.get("redirect_urls", [request.url])[:1]
        typed = getattr(self.crawler.spider, "typed_urls", asked)
        async with aclosing(Client(load_settings(None), typed)) as client:
            return await client.get(request.url, headers)


def reply_of(request: Request, response: Response) -> Reply:
    """The response, which a cache or a middleware may have made, with what else the client has seen."""
    headers = {name.decode().lower(): b", ".join(values) for name, values in response.headers.items()}
    texts = {name: value.decode(errors="replace") for name, value in headers.items()}
    reply: Reply = request.meta.get("reply") or Reply(request.url, 0, {})
    return replace(reply, status=response.status, headers=texts, body=response.body)
