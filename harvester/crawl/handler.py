"""The download handler: every request, also one of `scrapy shell`, goes through the guarded client."""

import asyncio
from collections.abc import Mapping
from contextlib import aclosing
from dataclasses import replace

from scrapy import Request
from scrapy.core.downloader.handlers.base import BaseDownloadHandler
from scrapy.crawler import Crawler
from scrapy.exceptions import IgnoreRequest
from scrapy.http import Headers, HtmlResponse, Response, XmlResponse

from harvester.config.settings import load_settings
from harvester.extractors.documents.kinds import is_document
from harvester.net.client import Client
from harvester.net.failures import FetchError, TooLargeError
from harvester.net.reply import Reply


class TransientError(FetchError):
    """For RETRY_EXCEPTIONS, which goes by class."""


class GuardedHandler(BaseDownloadHandler):
    async def download_request(self, request: Request) -> Response:
        try:
            return response_of(request, await self._get(request))
        except TooLargeError as error:
            if "due" not in request.meta or not is_document(request.url, error.media_type):
                raise
            # It still gets a record, from its link.
            headers = {"content-type": error.media_type, "content-length": str(error.size or "")}
            return response_of(
                request, Reply(request.url, 200, headers, unread_type=error.media_type or "*/*")
            )
        except FetchError as error:
            raise TransientError(error.url, error.reason) if error.transient else error from None

    async def _get(self, request: Request) -> Reply:
        headers = _as_text(request.headers)
        if slot := request.meta.get("job_slot"):
            with slot.until_stopped(request.url):
                return await slot.client.get(request.url, headers, slot.unwanted)  # type: ignore[no-any-return]
        # In a crawl, only the start URLs count as typed by the operator; in the shell, what is asked for.
        asked = request.meta.get("redirect_urls", [request.url])[:1]
        typed = getattr(self.crawler.spider, "typed_urls", asked)
        async with aclosing(Client(load_settings(None), typed)) as client:
            return await client.get(request.url, headers)


async def download(crawler: Crawler, url: str, headers: Mapping[str, str], **meta: object) -> Reply:
    """One request beside the frontier, through the downloader middlewares. It follows no redirect."""
    request = Request(url, headers=headers, meta=meta | {"dont_redirect": True, "verbatim_url": True})
    try:
        # A request that was cancelled would skip the middlewares, and never give back its host's turn.
        response = await asyncio.shield(crawler.engine.download_async(request))
    except IgnoreRequest:
        raise FetchError(url, "robots.txt forbids it", refused=True) from None
    return reply_of(response.request or request, response)


def response_of(request: Request, reply: Reply) -> Response:
    request.meta["reply"] = reply
    media_type = reply.headers.get("content-type", "").partition(";")[0].lower()
    kind = HtmlResponse if "html" in media_type else XmlResponse if media_type[-3:] == "xml" else Response
    return kind(request.url, reply.status, dict(reply.headers), reply.body)


def reply_of(request: Request, response: Response) -> Reply:
    """The response, which a cache or a middleware may have made, with what else the client has seen."""
    headers = {name.lower(): value for name, value in _as_text(response.headers).items()}
    reply: Reply = request.meta.get("reply") or Reply(request.url, 0, {})
    return replace(reply, status=response.status, headers=headers, body=response.body)


def _as_text(headers: Headers) -> dict[str, str]:
    return {
        name.decode(): b", ".join(values).decode(errors="replace") for name, values in dict.items(headers)
    }
