"""From the bytes of a page or a document to candidate statements, links and directives."""

import logging
import re
from collections.abc import Iterator, Sequence
from itertools import filterfalse

from harvester.config.sources import SourceSettings
from harvester.extractors import links, overrides
from harvester.extractors.address import own_address
from harvester.extractors.appraisal import appraise
from harvester.extractors.basics import basics_of
from harvester.extractors.documents import read_document
from harvester.extractors.encoding import transcoded
from harvester.extractors.markup import Markup, language_of, one_line, parse
from harvester.extractors.page import NoResource, Page, Reading
from harvester.extractors.printed import read_printed
from harvester.extractors.tables import table, target
from harvester.extractors.visible import Seen, read_visible
from harvester.extractors.vocabularies import VOCABULARIES
from mappings.addresses import is_home_page
from mappings.model import Description, Statement
from pipelines.choose.site_names import FACT, as_fact, is_site_name

MAX_BYTES = 32 * 1024 * 1024

_HTML_TYPES = ("text/html", "application/xhtml+xml")
_VAGUE_TYPES = ("", "text/plain", "application/octet-stream", "text/xml", "application/xml")
_HTML_START = re.compile(rb"<(?:!doctype html|html|head|body|meta|title|h1|p|div|table)[\s>]", re.IGNORECASE)
_OTHER_XML = re.compile(rb"<(?:rss|feed|urlset|sitemapindex|rdf:RDF|OAI-PMH|svg)[\s>]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_MOST_CONTROLS = 50
_CUT_WARNING = "format: the page is too large or too deeply nested, and only its start was read"
_NO_SETTINGS = SourceSettings()

log = logging.getLogger(__name__)


def read_page(
    page: Page, special: SourceSettings = _NO_SETTINGS, max_bytes: int = MAX_BYTES, hosts: Sequence[str] = ()
) -> Reading:
    """Reads bytes of any media type. It never raises, since one bad page must not end a run.

    Links are read only for a caller that follows them, and says to which `hosts`.
    """
    try:
        return _read(page, special, max_bytes, hosts)
    except Exception as error:
        log.debug("%s could not be read", page.source, exc_info=True)
        return Reading(NoResource("unsupported", f"could not be read: {type(error).__name__}: {error}"))


def _read(page: Page, special: SourceSettings, max_bytes: int, hosts: Sequence[str]) -> Reading:
    if len(page.body) > max_bytes:
        return Reading(NoResource("too-large", f"larger than the limit of {max_bytes:,} bytes"))
    if not page.body or page.body.isspace():
        return Reading(NoResource("empty", "the page is empty"))
    if (document := read_document(page, max_bytes)) is not None:
        if isinstance(document, Description):
            document = document.with_statements((*overrides.constants(special), *document.statements))
        return Reading(document, is_document=True, noindex="noindex" in links.robot_rules(page.headers))
    content_type = page.headers.get("content-type", "")
    media_type = content_type.partition(";")[0].strip().lower()
    if not _is_html(page, media_type):
        return Reading(NoResource("unsupported", f"{media_type or 'this kind of file'} is not catalogued"))
    html, encoding = transcoded(page.body, content_type)
    if _is_binary(html[:4096].decode(errors="ignore")[:1024]):
        return Reading(NoResource("unsupported", "binary data that is served as HTML"))
    if (markup := parse(html, page.url, encoding)) is None:
        return Reading(NoResource("empty", "the page is empty"))
    return _read_html(page, markup, special, media_type if media_type in _HTML_TYPES else "text/html", hosts)


def _is_html(page: Page, media_type: str) -> bool:
    start = page.body[:4096].replace(b"\0", b"")
    if media_type in _HTML_TYPES:
        return True
    if media_type not in _VAGUE_TYPES or _OTHER_XML.search(start):
        return False
    if media_type.endswith("xml"):
        return b"<html" in start.lower()
    return bool(_HTML_START.search(start)) or page.url.lower().endswith((".html", ".htm"))


def _is_binary(start: str) -> bool:
    """A tenth of random bytes are control characters; a page with a stray few still has its tags."""
    return len(_CONTROL.findall(start)) > _MOST_CONTROLS and not _HTML_START.search(
        start.encode("ascii", "ignore")
    )


def _read_html(
    page: Page, markup: Markup, special: SourceSettings, media_type: str, hosts: Sequence[str]
) -> Reading:
    url = own_address(markup, page.url)
    declared = [one for read in VOCABULARIES for one in read(markup)]
    found = [one for one in declared if isinstance(one, Statement) and not is_site_name(one)]
    if markup.title:
        found.append(Statement("title", markup.title, "html", tag="title"))
    seen = read_visible(markup, found, url, page.fetched.date())
    printed = read_printed(markup, found, seen, url)
    owners = [one for one in (*declared, *printed) if isinstance(one, Statement) and is_site_name(one)]
    found += seen.statements
    type_term = "Text.Homepage" if is_home_page(url) or is_home_page(page.url) else "Text"
    statements = (
        *overrides.constants(special),
        *overrides.selected(markup, special),
        *found,
        *filterfalse(is_site_name, printed),
        *_from_context(page, markup),
        *basics_of(page, url, media_type, type_term),
    )
    warnings = (
        *(one for one in declared if isinstance(one, str)),
        *((_CUT_WARNING,) if markup.is_cut else ()),
    )
    description = Description(
        url, page.source, statements, warnings, _evidence(markup, seen, owners), text=seen.text
    )
    return appraise(page, markup, description, found, seen.lines, hosts)


def _evidence(markup: Markup, seen: Seen, owners: list[Statement]) -> dict[str, str]:
    evidence = {
        "text": seen.sample,
        "locale": language_of(markup.root) or markup.content("content-language", "og:locale"),
        "site": "\n".join(dict.fromkeys(map(one_line, seen.site_names))),
        FACT: as_fact(owners),
    }
    return {key: value for key, value in evidence.items() if value}


def _from_context(page: Page, markup: Markup) -> Iterator[Statement]:
    if language := language_of(markup.root):
        yield Statement("language", language, "html", tag="lang")
    for name, goal in table("vocabularies")["http"].items():
        if value := page.headers.get(name.lower()):
            yield target(goal).statement(value, "http", name)
