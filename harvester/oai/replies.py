"""Reading a repository's reply, which is often not quite XML."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import cached_property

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
_CDATA = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z))", re.DOTALL)
_TOKEN = re.compile(r"<(?:\w+:)?resumptionToken\b")


class BadReplyError(Exception):
    """The message says what is wrong with the reply."""

    def __init__(self, reason: str, *, is_broken: bool = False) -> None:
        super().__init__(reason)
        self.is_broken = is_broken
        """Whether it was meant to be OAI-PMH."""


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
    def is_of_identifiers(self) -> bool:
        return self.root.find("{*}ListIdentifiers") is not None

    @property
    def headers(self) -> list[etree._Element]:
        if self.is_of_identifiers:
            return list(self.root.iter("{*}header"))
        return [_header_of(record) for record in self.records]

    @property
    def declared_size(self) -> int | None:
        token = self.root.find(".//{*}resumptionToken")
        size = "" if token is None else token.get("completeListSize", "").strip()
        return int(size) if size.isascii() and size.isdigit() and len(size) < 12 else None

    @property
    def list_size(self) -> int | None:
        """How many records the list has that this is the first page of."""
        return self.declared_size if self.token else len(self.headers)

    @cached_property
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


def identifier_of(record: etree._Element) -> str:
    """Of a record or of its header, as with `is_deleted`."""
    return text_of(_header_of(record).find("{*}identifier"))


def is_deleted(record: etree._Element) -> bool:
    return _header_of(record).get("status") == "deleted"


def _header_of(record: etree._Element) -> etree._Element:
    header = record.find("{*}header")
    return record if header is None else header


def read_reply(page: Page, max_bytes: int) -> Reply:
    try:
        text = decode(gunzipped(page.body, max_bytes), page.headers.get("content-type", ""))
    except ValueError as error:
        raise BadReplyError(str(error)) from None
    # Whatever comes first is left out: a script's warning, and any declaration of entities.
    if not (start := _START.search(text)):
        reason = "the reply is not OAI-PMH; give the base URL, which often ends in /oai or /oai/request"
        raise BadReplyError(reason if text.strip() else "the reply is empty", is_broken=not text.strip())
    if not (end := _END.search(text, start.end())):
        raise BadReplyError("the reply breaks off before its end", is_broken=True)
    pieces = _CDATA.split(_CONTROL.sub("", text[start.start() : end.end()]))
    pieces[::2] = (_BARE_LESS_THAN.sub("&lt;", _AMPERSAND.sub("&amp;", piece)) for piece in pieces[::2])
    text = "".join(pieces)
    reply = Reply(parse_xml(text.encode("utf-8", "replace")), page)
    if reply.root.find(".//{*}resumptionToken") is None and _TOKEN.search(text):
        raise BadReplyError("the reply is too badly formed to be read to its end", is_broken=True)
    return reply
