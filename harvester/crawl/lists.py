"""Sitemaps, RSS and Atom: files that list pages. They are known by their content, whatever their type."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from io import BytesIO
from itertools import islice
from typing import NamedTuple

from lxml import etree

from harvester.config.crawl import CrawlSettings
from harvester.extractors.encoding import decode
from harvester.extractors.page import Page
from harvester.net.inflating import gunzipped
from mappings.addresses import clean_url, is_web_url, resolve
from pipelines.store.connection import timestamp

MOST_ENTRIES = 50_000

# The protocol allows sitemaps above our usual limit. A limit that the user has lowered holds.
_USUAL_LIMIT, _LARGEST_SITEMAP = CrawlSettings().max_bytes, 50 * 2**20
_HEAD_BYTES = 4096
_FIRST_ELEMENT = re.compile(rb"<!--.*?-->|<(?:[\w.-]+:)?([A-Za-z][\w.-]*)", re.DOTALL)
_ROOTS = (b"urlset", b"sitemapindex", b"rss", b"feed")
_RSS_1 = b"http://purl.org/rss/1.0/"
_ROOT_START = re.compile(r"<(?:[\w.-]+:)?(?:urlset|sitemapindex|rss|feed|RDF)[\s>]")
# Escaping every other ampersand mends a common fault, and leaves no entity to expand.
_LOOSE_AMPERSAND = re.compile(
    r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x\w+);)", re.DOTALL
)
_ENTRIES = ("{*}url", "{*}sitemap", "{*}item", "{*}entry")
_PAGE_TYPES = ("text/html", "application/xhtml+xml")


class Entry(NamedTuple):
    url: str
    is_list: bool = False
    lastmod: str | None = None


def entries_of(page: Page, max_bytes: int, *, is_expected: bool = False) -> list[Entry] | None:
    """What a sitemap or feed lists, the latest first; None for anything else.

    A plain list of addresses is taken only where a sitemap `is_expected`. Raises ValueError for bad gzip.
    """
    body = gunzipped(page.body, max_bytes if max_bytes < _USUAL_LIMIT else max(max_bytes, _LARGEST_SITEMAP))
    head = body[:_HEAD_BYTES].replace(b"\0", b"")
    root = next((found[1] for found in _FIRST_ELEMENT.finditer(head) if found[1]), None)
    is_xml = root in _ROOTS or (root == b"RDF" and _RSS_1 in head)
    if not (is_xml or (is_expected and root is None)):
        return None
    text = decode(body, page.headers.get("content-type", ""))
    found = _in_xml(text, page.url) if is_xml else (Entry(line.strip()) for line in text.splitlines())
    usable = (entry._replace(url=clean_url(entry.url)) for entry in found if is_web_url(entry.url))
    entries = {entry.url: entry for entry in islice(usable, MOST_ENTRIES)}
    return sorted(entries.values(), key=lambda entry: entry.lastmod or "", reverse=True)


def _in_xml(text: str, url: str) -> Iterator[Entry]:
    start = _ROOT_START.search(text)
    mended = _LOOSE_AMPERSAND.sub(lambda found: found[1] or "&amp;", text[start.start() if start else 0 :])
    source = BytesIO(mended.encode(errors="replace"))
    try:
        for _, element in etree.iterparse(source, tag=_ENTRIES, recover=True, resolve_entities=False):
            if entry := _entry(element, url):
                yield entry
            element.clear()
    except etree.XMLSyntaxError:
        return


def _entry(element: etree._Element, url: str) -> Entry | None:
    address = next(filter(None, map(str.strip, _addresses(element))), None)
    address = address and resolve(resolve(url, element.base or "") or url, address)
    changed = element.findtext("{*}lastmod") or element.findtext("{*}updated")
    return Entry(address, str(element.tag).endswith("sitemap"), _moment(changed)) if address else None


def _addresses(entry: etree._Element) -> Iterator[str]:
    """The ways in which an entry names its page, the best first."""
    yield entry.findtext("{*}loc", "")
    yield entry.findtext("{*}origLink", "")
    links = [link for link in entry.iterfind("{*}link") if link.get("rel", "alternate") == "alternate"]
    for link in sorted(links, key=lambda link: link.get("type", "text/html") not in _PAGE_TYPES):
        yield link.get("href") or link.text or ""
    for guid in entry.iterfind("{*}guid"):
        if guid.get("isPermaLink") != "false" and is_web_url((guid.text or "").strip()):
            yield guid.text or ""


def _moment(text: str | None) -> str | None:
    try:
        moment = datetime.fromisoformat((text or "").strip())
        return timestamp(moment if moment.tzinfo else moment.replace(tzinfo=UTC))
    except (ValueError, OverflowError):
        return None
