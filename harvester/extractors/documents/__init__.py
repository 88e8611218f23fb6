"""Documents: PDF, EPUB, DOCX and ODT."""

import logging
from collections.abc import Callable
from importlib import import_module
from urllib.parse import urlsplit

from harvester.extractors.basics import basics_of
from harvester.extractors.documents.contents import Contents, TooLargeError, UnreadableError
from harvester.extractors.documents.first_page import is_stale_title, read_first_page
from harvester.extractors.documents.junk import is_junk
from harvester.extractors.page import NoResource, Page
from mappings.addresses import clean_url
from mappings.model import Description, Statement
from mappings.normal.media import media_type, page_extent, size_extent

_KINDS = ("pdf", "epub", "docx", "odt")
_SAMPLE_LENGTH = 1000

log = logging.getLogger(__name__)


def read_document(page: Page, max_bytes: int) -> Description | NoResource | None:
    """None for what is no document. One that cannot be read gets a minimal description and a warning."""
    if not (kind := _kind_of(page)):
        return None
    # Imported here, so that a crawl that meets no PDF never loads pypdf.
    read: Callable[[bytes, int], Contents] = import_module(f"{__name__}.{kind}").read
    try:
        contents = read(page.body, max_bytes)
    except TooLargeError:
        return NoResource("too-large", f"inflates past the limit of {max_bytes:,} bytes")
    except UnreadableError as error:
        contents = Contents(fault=str(error))
    except Exception:
        # The parsers raise almost any exception on damaged input.
        log.debug("%s could not be read", page.source, exc_info=True)
        contents = Contents(fault="is damaged")
    return _description(page, kind, contents)


def _kind_of(page: Page) -> str | None:
    """The bytes decide. The media type and the file name count only for a file too damaged to tell."""
    start = page.body[:1024]
    if start.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        return None
    if b"%PDF-" in start:
        return "pdf"
    if start.startswith(b"PK"):
        from harvester.extractors.documents.archive import kind_of_archive

        if kind := kind_of_archive(page.body):
            return kind
    declared = media_type(page.headers.get("content-type", ""))
    if declared == "text/html":
        return None
    path = urlsplit(page.url).path.lower()
    return next((kind for kind in _KINDS if declared == media_type(kind) or path.endswith(f".{kind}")), None)


def _description(page: Page, kind: str, contents: Contents) -> Description:
    url = clean_url(page.url)
    declared = [found for found in contents.statements if not is_junk(found, url)]
    declared = [found for found in declared if not is_stale_title(found, contents.lines)]
    printed = list(read_first_page(contents.lines, declared))
    if any(found.element == "date" for found in printed):
        declared = [found for found in declared if found.qualifier != "created"]
    extents = [page_extent(contents.pages)] if contents.pages else []
    statements = (
        *declared,
        *printed,
        *basics_of(page, url, media_type(kind) or "", "Text.Monograph" if kind == "epub" else "Text"),
        *(Statement("format", value, kind, "extent") for value in (*extents, size_extent(len(page.body)))),
    )
    sample = " ".join(line.text for line in contents.lines)[:_SAMPLE_LENGTH]
    warning = f"format: the {kind.upper()} file {contents.fault}, so its description is incomplete"
    return Description(
        url, page.source, statements, (warning,) if contents.fault else (), {"text": sample} if sample else {}
    )
