"""Dublin Core in `<meta>` and `<link>` tags and in RDFa attributes."""

import re
from collections.abc import Iterator
from itertools import islice

from lxml import etree
from lxml.etree import Element

from harvester.extractors.markup import Markup, Tag, language_of, text_of
from harvester.extractors.tables import Target, table, target
from mappings.addresses import url_key
from mappings.model import ELEMENTS, Statement

_MAX_PROPERTIES = 200
_MAX_TEXT = 5000
_NAME = re.compile(r"([\w-]+)[.:](.+)")
_DECLARED_PREFIX = re.compile(r"([\w-]+):\s+(\S+)")
_TERM_IRI = re.compile(r"https?://purl\.org/dc/(?:terms|elements/1\.1)/")
_OTHER_PROPERTY = re.compile(rb"""property=(?!["']?(?:og|article|fb|twitter|al):)""")
_PROPERTIES = etree.XPath("//@property[not(parent::meta)]/..")


def read(markup: Markup) -> Iterator[Statement]:
    prefixes = _prefixes(markup)
    starts = (*prefixes, "http")
    metas = (tag for tag in markup.tags if tag.key.startswith(starts))
    for tag in (*metas, *_link_tags(markup), *_rdfa_tags(markup, prefixes)):
        if goal := _target_of(tag.name, prefixes):
            found = goal.statement(tag.content, "dc", tag.name, tag.lang)
            yield found._replace(scheme=goal.scheme or tag.scheme)


def _target_of(name: str, prefixes: set[str]) -> Target | None:
    parts = _NAME.fullmatch(_TERM_IRI.sub("dc:", name) if "/" in name else name)
    if not parts or parts[1].lower() not in prefixes:
        return None
    names = table("vocabularies")["dc"]
    if (special := names["dialect"].get(parts[2].lower())) is not None:
        return target(special) if special else None
    term, _, qualifier = parts[2].replace(":", ".").partition(".")
    term = term.strip().lower()
    if term in ELEMENTS:
        return Target(term, qualifier or None, None, None)
    return target(names["terms"][term]) if term in names["terms"] else None


def _prefixes(markup: Markup) -> set[str]:
    """The usual prefixes, and those that the page binds to a Dublin Core namespace."""
    names = table("vocabularies")["dc"]
    bound = _DECLARED_PREFIX.findall(markup.root.get("prefix", ""))
    bound += [(name[6:], iri) for name, iri in markup.root.items() if name.startswith("xmlns:")]
    for rel, links in markup.related.items():
        if rel.startswith("schema."):
            bound.append((rel[7:], links[0].get("href", "")))
    declared = (prefix for prefix, iri in bound if any(space in iri.lower() for space in names["namespaces"]))
    return {*names["prefixes"], *map(str.lower, declared)}


def _link_tags(markup: Markup) -> Iterator[Tag]:
    for rel, links in markup.related.items():
        for link in links if _NAME.fullmatch(rel) and not rel.startswith("schema.") else ():
            href = link.get("href", "").strip()
            yield Tag(rel, rel, markup.absolute(href) or href, None, None)


def _rdfa_tags(markup: Markup, prefixes: set[str]) -> Iterator[Tag]:
    # Walking the tree costs more than finding that all the text's `property` attributes are OpenGraph's.
    if not _OTHER_PROPERTY.search(markup.slim):
        return
    for element in islice(_PROPERTIES(markup.root), _MAX_PROPERTIES):
        names = [name for name in element.get("property").split() if _target_of(name, prefixes)]
        if names and _is_about_page(element, markup) and (value := _rdfa_value(element, markup)):
            yield from (Tag(name, name.lower(), value, None, language_of(element)) for name in names)


def _rdfa_value(element: Element, markup: Markup) -> str | None:
    if stated := element.get("content") or element.get("datetime"):
        return stated.strip()
    return text_of(element, _MAX_TEXT) or markup.absolute(
        element.get("href") or element.get("resource") or "#"
    )


def _is_about_page(element: Element, markup: Markup) -> bool:
    """Comments and teasers carry the same properties, about a subject of their own."""
    for node in (element, *islice(element.iterancestors(), 50)):
        if "comment" in node.get("typeof", "").lower():
            return False
        if about := node.get("about"):
            own = map(url_key, (markup.base, *markup.linked("canonical"), *markup.linked("shortlink")))
            return "#comment" not in about and url_key(markup.absolute(about) or markup.base) in own
    return True
