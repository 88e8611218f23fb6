"""Asking one repository: politely, again after a passing fault, and where it has moved to."""

import time
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from harvester.config.settings import Settings
from harvester.net.failures import FetchError, TooLargeError
from harvester.net.fetch import StatusError, fetch
from harvester.oai.replies import BadReplyError, Reply, read_reply
from mappings.addresses import typed_url

SECONDS_BEFORE_RETRIES = (1.0, 3.0, 9.0)

_LONGEST_WAIT = 900
_MOST_WAITS = 10
_BEFORE_ANY_REPOSITORY = "1990-01-01T00:00:00Z"
_PROTOCOL_ARGUMENTS = ("verb", "metadataPrefix", "identifier", "from", "until", "set", "resumptionToken")


def base_url(typed: str) -> str:
    """The address without the request, since people paste it with `?verb=Identify`."""
    parts = urlsplit(typed_url(typed))
    own = [pair for pair in parts.query.split("&") if pair.partition("=")[0] not in _PROTOCOL_ARGUMENTS]
    return parts._replace(query="&".join(own)).geturl()


def set_named_in(typed: str) -> str | None:
    return dict(parse_qsl(urlsplit(typed_url(typed)).query)).get("set")


def request_url(base: str, arguments: Mapping[str, str]) -> str:
    return f"{base}{'&' if '?' in base else '?'}{urlencode(arguments, quote_via=quote)}"


class BrokenReplyError(FetchError):
    """The server answered, but not with whole XML."""


def is_fault_of_request(error: FetchError) -> bool:
    """Whether the repository is up, and fails in making this very reply."""
    return isinstance(error, BrokenReplyError | TooLargeError) or (
        isinstance(error, StatusError) and error.status == 500
    )


class Identity(NamedTuple):
    """What a repository says of itself."""

    time: str | None = None
    earliest: str = _BEFORE_ANY_REPOSITORY
    counts_seconds: bool = False
    reports_deletions: bool = True


class Repository:
    def __init__(
        self, settings: Settings, url: str, *, delay: float, source_name: str | None, public_only: bool
    ) -> None:
        self.url = url
        self.address = self._asked = url
        """Where it answers. Its records are still known by `url`."""
        self._settings = settings
        self._delay = delay
        self._source_name = source_name
        self._public_only = public_only
        self._not_before = 0.0

    @cached_property
    def identity(self) -> Identity:
        if not (reply := self.try_asking({"verb": "Identify"})):
            return Identity()
        earliest = reply.text("earliestDatestamp")
        return Identity(
            reply.time,
            earliest if earliest[:4].isdigit() else _BEFORE_ANY_REPOSITORY,
            "hh" in reply.text("granularity"),
            reply.text("deletedRecord") not in ("no", "transient"),
        )

    def ask(self, arguments: Mapping[str, str]) -> Reply:
        """A reply may hold one of the protocol's errors. For anything else this raises FetchError."""
        pauses, waits = iter(SECONDS_BEFORE_RETRIES), 0
        while True:
            time.sleep(max(0, self._not_before - time.monotonic()))
            try:
                return self._ask_where_moved(arguments)
            except FetchError as error:
                # Some repositories pace every harvest with 503 and Retry-After, so those get more tries.
                asked = error.retry_after if isinstance(error, StatusError) else None
                waits += asked is not None
                pause = next(pauses, None) if asked is None else asked
                if not error.transient or pause is None or waits > _MOST_WAITS:
                    raise
                if pause > _LONGEST_WAIT:
                    reason = f"it asks to wait {pause:,.0f} seconds; run the command again after that"
                    raise FetchError(self.url, reason, transient=True) from None
                self._not_before = time.monotonic() + max(pause, self._delay)

    def try_asking(self, arguments: Mapping[str, str]) -> Reply | None:
        """None when the repository is up but will not answer this request, however it says so."""
        try:
            reply = self.ask(arguments)
        except FetchError as error:
            if (error.refused or error.transient) and not is_fault_of_request(error):
                raise
            return None
        return None if reply.is_refusal else reply

    def _ask_where_moved(self, arguments: Mapping[str, str]) -> Reply:
        """A redirect may drop the request, which is then made again at the new address."""
        reply = self._ask_once(request_url(self._asked, arguments))
        self.address = base_url(reply.page.url)
        if self.address == self._asked or "verb=" in reply.page.url:
            return reply
        # Only the host that the user typed may be on an intranet.
        self._public_only |= urlsplit(self.address).hostname != urlsplit(self.url).hostname
        self._asked = self.address
        return self._ask_once(request_url(self._asked, arguments))

    def _ask_once(self, url: str) -> Reply:
        max_bytes = self._settings.crawl.max_bytes
        try:
            page = fetch(url, self._settings, source_name=self._source_name, public_only=self._public_only)
            return read_reply(page, max_bytes)
        except BadReplyError as error:
            if (elsewhere := base_url(page.url)) != self.address and not error.is_broken:
                raise FetchError(self.url, f"it redirects to {elsewhere}, where {error}") from None
            kind = BrokenReplyError if error.is_broken else FetchError
            raise kind(self.url, str(error), transient=error.is_broken) from None
        except StatusError as error:
            # Some send the protocol's errors, noRecordsMatch among them, with 404, 422 or 500.
            with suppress(BadReplyError):
                if (reply := read_reply(error.page, max_bytes)).error and error.retry_after is None:
                    return reply
            raise
        finally:
            self._not_before = time.monotonic() + self._delay
