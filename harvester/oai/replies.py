"""Reading a repository's reply, which is often not quite XML."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

from lxml import etree

from harvester.extractors.encoding import decode
from harvester.extractors.page import Page
from harvester.extractors.xmltree import parse_xml, text_of
from harvester.net.inflating import gunzipped
from pipelines.store.connection import timestamp

_START = re.compile(r"<(?:\w+:)?OAI-PMH[\s>]")
_END = re.compile(r"</(?:\w+:)?OAI-PMH\s*>")
_CONTROL = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#0*(?:[0-8]|1[124-9]|2\d|3[01]|5[5-7]\d{3}|6553[45]);"
    r"|(?i:&#x0*(?:[0-8bcef]|1[\da-f]|d[89a-f][\da-f]{2}|fff[ef]);)"
)
# `&nbsp;` and a bare `&` become text, and so reach the text cleaning intact.
_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)")
_BARE_LESS_THAN = re.compile(r"<(?![A-Za-z_/!?])")
_TOKEN = re.compile(r"<(?:\w+:)?resumptionToken\b")


class BadReplyError(Exception):
    """The message says what is wrong with the reply."""

    def __init__(self, reason: str, *, transient: bool = False) -> None:
        super().__init__(reason)
        self.transient = transient


@dataclass(frozen=True)
class Reply:
    root: etree._Element
    page: Page

    @property
    def error(self) -> str | None:
        """The protocol's error code."""
        found = self.root.find("{*}error")
        return None if found is None else found.get("code", "error")

    @property
    def is_refusal(self) -> bool:
        return self.error not in (None, "noRecordsMatch")

    @property
    def error_text(self) -> str:
        return " ".join(text_of(self.root.find("{*}error")).split())[:200]

    @property
    def is_list(self) -> bool:
        return self.root.find("{*}ListRecords") is not None

    @property
    def records(self) -> list[etree._Element]:
        # At any depth: after an unclosed tag, the records that follow lie within it.
        return [record for record in self.root.iter("{*}record") if record.find("{*}header") is not None]

    @property
    def token(self) -> str | None:
        return self.text("resumptionToken") or None

    @property
    def time(self) -> str | None:
        """When the server answered, by its own clock."""
        for parse, text in (
            (datetime.fromisoformat, self.text("responseDate")),
            (parsedate_to_datetime, self.page.headers.get("date", "")),
        ):
            with suppress(ValueError, OverflowError):
                moment = parse(text)
                return timestamp(moment.replace(tzinfo=moment.tzinfo or UTC))
        return None

    def text(self, name: str) -> str:
        return text_of(self.root.find(f".//{{*}}{name}"))


def read_reply(page: Page, max_bytes: int) -> Reply:
    try:
        text = decode(gunzipped(page.body, max_bytes), page.headers.get("content-type", ""))
    except ValueError as error:
        raise BadReplyError(str(error)) from None
    # Whatever comes first is left out: a script's warning, and any declaration of entities.
    if not (start := _START.search(text)):
        reason = "the reply is not OAI-PMH; give the base URL, which often ends in /oai or /oai/request"
        raise BadReplyError(reason if text.strip() else "the reply is empty", transient=not text.strip())
    if not (end := _END.search(text, start.end())):
        raise BadReplyError("the reply breaks off before its end", transient=True)
    text = text[start.start() : end.end()]
    text = _BARE_LESS_THAN.sub("&lt;", _AMPERSAND.sub("&amp;", _CONTROL.sub("", text)))
    reply = Reply(parse_xml(text.encode("utf-8", "replace")), page)
    if reply.root.find(".//{*}resumptionToken") is None and _TOKEN.search(text):
        raise BadReplyError("the reply is too badly formed to be read to its end")
    return reply
