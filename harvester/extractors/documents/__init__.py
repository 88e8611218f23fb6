"""Documents: one module reads each kind, and `data/documents.toml` lists them."""

import logging
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib import import_module

from harvester.extractors.basics import basics_of
from harvester.extractors.documents.contents import FIRST_LINE, Contents, TooLargeError, UnreadableError
from harvester.extractors.documents.first_page import is_stale_title, read_first_page
from harvester.extractors.documents.junk import is_junk
from harvester.extractors.documents.kinds import kind_of, traits_of
from harvester.extractors.page import NoResource, Page
from mappings.addresses import clean_url
from mappings.model import Description, Statement
from mappings.normal.media import page_extent, size_extent
from mappings.normal.text import clean_text

_SAMPLE_LENGTH = 1000
_TEXT_LENGTH = 2000
# The pages in these lie there as they are, so the whole would pass for HTML.
_ARCHIVES = (b"PK\x03\x04", b"WARC/")
# Publishers put `Journal, 43 (2022) 106094. doi:10...` where a summary belongs.
_CITATION = re.compile(r"(?i).{0,200}\b(?:doi: ?|doi\.org/)(10\.\d{4,9}/\S*\w)\.?")

log = logging.getLogger(__name__)


def read_document(page: Page, max_bytes: int) -> Description | NoResource | None:
    """None for what is no document. One that cannot be read gets a minimal description and a warning."""
    if not (kind := kind_of(page)):
        is_archive = page.body.startswith(_ARCHIVES)
        return NoResource("unsupported", "an archive is not catalogued as a whole") if is_archive else None
    # Imported here, so that a crawl that meets no PDF never loads pypdf.
    module = import_module(f"{__name__}.{traits_of(kind).get('reader', kind)}")
    read: Callable[[bytes, int], Contents] = module.read
    try:
        contents = read(page.body, max_bytes)
    except TooLargeError:
        contents = Contents(fault="is over the size limit when it is unpacked")
    except UnreadableError as error:
        contents = Contents(fault=str(error))
    except Exception:
        # The parsers raise almost any exception on damaged input.
        log.debug("%s could not be read", page.source, exc_info=True)
        contents = Contents(fault="is damaged")
    return describe_document(page, kind, contents, len(page.body))


def describe_document(page: Page, kind: str, contents: Contents, size: int | None) -> Description:
    url, traits = clean_url(page.url), traits_of(kind)
    declared = [one for found in contents.statements if not is_junk(found, url) for one in _refined(found)]
    declared = [found for found in declared if not is_stale_title(found, contents.lines)]
    printed = list(read_first_page(contents.lines, declared))
    if any(found.element == "date" for found in printed):
        declared = [found for found in declared if found.qualifier != "created"]
    extents = (contents.pages and page_extent(contents.pages), size and size_extent(size))
    statements = (
        *declared,
        *printed,
        *basics_of(page, url, traits["types"][0], traits.get("type", "Text")),
        *(Statement("format", value, kind, "extent") for value in extents if value),
    )
    pieces = (contents.text, *(line.text for line in contents.lines))
    text = clean_text(" ".join(piece[:_TEXT_LENGTH] for piece in pieces)[:_TEXT_LENGTH])
    warning = f"format: the {kind.upper()} file {contents.fault}, so its description is incomplete"
    review = ("title",) if any(found.tag == FIRST_LINE for found in declared) else ()
    found = Description(url, page.source, statements, (warning,) if contents.fault else (), review=review)
    return replace(found, evidence={"text": text[:_SAMPLE_LENGTH]}, text=text) if text else found


def _refined(found: Statement) -> Iterator[Statement]:
    if found.element == "description" and (citation := _CITATION.fullmatch(found.value.strip())):
        yield found._replace(element="identifier", value=citation[1], scheme="DOI", lang=None)
        yield found._replace(element="identifier", qualifier="bibliographicCitation")
    else:
        yield found
