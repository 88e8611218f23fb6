"""Which kind of document a file is."""

import re
from collections.abc import Mapping
from email.message import Message
from typing import Any
from urllib.parse import unquote, urlsplit

from harvester.extractors.documents.contents import COMPOUND_FILE
from harvester.extractors.page import Page
from harvester.extractors.tables import phrases, table

_SIGNATURES = {b"AT&TFORM": "djvu", b"{\\rtf": "rtf"}
_FICTION_BOOK = re.compile(rb"<(?:\w+:)?FictionBook[\s>]")
_HTML_TYPES = ("text/html", "application/xhtml+xml")


def is_document(url: str, media_type: str = "") -> bool:
    """Whether the address or the media type promises a document, before any of it is read."""
    return _named_kind(_name_in(url), media_type) is not None


def traits_of(kind: str) -> Mapping[str, Any]:
    return dict(table("documents")["kinds"][kind])


def promised_kind(page: Page) -> str | None:
    """By the media type, else by the name of the file."""
    media_type = page.headers.get("content-type", "")
    names = [_name_in(page.url), _name_in(page.source.replace("\\", "/"))]
    if disposition := page.headers.get("content-disposition"):
        header = Message()
        header["content-disposition"] = disposition
        names.insert(0, (header.get_filename() or "").lower())
    return next(filter(None, (_named_kind(name, media_type) for name in names)), None)


def kind_of(page: Page) -> str | None:
    """The bytes decide. What is promised counts only for a file that is too damaged or too plain to tell."""
    start = page.body[:1024]
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if text.startswith(b"<"):
        return "fb2" if _FICTION_BOOK.search(text) else None
    if start.startswith(b"PK"):
        from harvester.extractors.documents.archive import kind_of_archive

        if kind := kind_of_archive(page.body):
            return kind
    elif b"%PDF-" in start:
        return "pdf"
    signed = next((kind for signature, kind in _SIGNATURES.items() if text.startswith(signature)), None)
    promised = signed or promised_kind(page)
    if start.startswith(COMPOUND_FILE) and promised in (None, "rtf"):
        return "doc" if "WordDocument".encode("utf-16-le") in page.body else promised
    return promised


def _name_in(url: str) -> str:
    try:
        return unquote(urlsplit(url).path).rpartition("/")[2].lower()
    except ValueError:
        return ""


def _named_kind(name: str, content_type: str) -> str | None:
    """Servers send all manner of things as plain text, so only its name makes a file a text document."""
    media_type, kinds = content_type.partition(";")[0].strip().lower(), table("documents")["kinds"]
    if media_type in _HTML_TYPES or phrases("documents.names.housekeeping").fullmatch(name):
        return None
    by_type = (kind for kind, traits in kinds.items() if media_type in traits["types"] and kind != "txt")
    by_name = (kind for kind, traits in kinds.items() if name.endswith(tuple(traits["endings"])))
    return next(by_type, None) or next(by_name, None)
