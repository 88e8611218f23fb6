"""The licence that a page links to or names."""

from collections.abc import Iterator

from lxml import etree

from harvester.extractors.markup import Markup
from harvester.extractors.printed.source import is_text, line_at, places_of
from harvester.extractors.tables import phrases
from mappings.model import Statement
from mappings.normal.licences import creative_commons

_MOST = 12
_CREDIT_AFTER = 40
_LINKS = etree.XPath("//a[starts-with(@rel, 'license')]/@href", smart_strings=False)


def licences(markup: Markup) -> Iterator[Statement]:
    stated = markup.linked("license")
    if not stated and markup.has(b'rel="license'):
        stated = [url for href in _LINKS(markup.root)[:_MOST] if (url := markup.absolute(href))]
    if len(set(stated)) == 1:
        yield Statement("rights", stated[0], "html", "license", tag="rel=license")
    found = list(_mentioned(markup.slim, b"creativecommons.org/", "link"))
    for word in () if found else (b"CC BY", b"CC-BY", b"Creative Commons"):
        found += _mentioned(markup.slim, word, "name")
    yield from dict.fromkeys(found)


def _mentioned(source: bytes, word: bytes, tag: str) -> Iterator[Statement]:
    for place in reversed(list(places_of(source, word, _MOST))):
        if tag != "link" and not is_text(source, place):
            continue
        before, after = line_at(source, place)
        text = source[place : place + 90].decode(errors="ignore") if tag == "link" else after
        is_credit = (
            phrases("printed.words.credit").search(before[-150:])
            or "flickr" in after[:_CREDIT_AFTER].lower()
            or b"caption" in source[max(place - 400, 0) : place]
        )
        if not is_credit and (url := creative_commons(text)):
            yield Statement("rights", url, "text", "license", "URL", tag=tag)
