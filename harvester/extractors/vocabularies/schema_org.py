"""Schema.org in JSON-LD and in microdata, through extruct.

extruct is imported only when a page needs it, since it brings rdflib and Beautiful Soup along.
"""

import html
import json
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from lxml import etree
from lxml.etree import Element

from harvester.extractors.markup import Markup
from harvester.extractors.tables import table, target
from mappings.addresses import url_key
from mappings.model import NAME_ELEMENTS, Statement

Item = dict[str, Any]

BROKEN_BLOCK = "format: a block of JSON-LD is malformed, and was not read"

_MAX_ITEMS = 200
_MAX_RIVALS = 4
_MAX_BLOCK = 1_000_000
_MAX_HOST_DEPTH = 4
_SCOPES = etree.XPath("//@itemscope/..")
_JSON_START = re.compile(r'\{\s*"|(?<!CDATA)\[\s*\{')


def read_json_ld(markup: Markup) -> Iterator[Statement | str]:
    scripts = (script for script in markup.elements["script"] if "ld+json" in script.get("type", ""))
    blocks = [_block(script) for script in islice(scripts, _MAX_ITEMS)]
    if None in blocks:
        yield BROKEN_BLOCK
    items = [item for block in blocks for item in block or ()]
    items += [part for item in items for part in _items(item.get("@graph"))]
    items += [part for item in items for part in _items(item.get("mainEntity"))]
    yield from _statements(items[:_MAX_ITEMS], markup, "json-ld")
    for tag, types in table("vocabularies")["schema"]["sites"].items():
        names = (_text(item) for item in items[:_MAX_ITEMS] if _places(item, types))
        for name in islice(filter(None, names), 1):
            yield Statement("publisher", name, "json-ld", tag=tag, kind="body")


def read_microdata(markup: Markup) -> Iterator[Statement]:
    scopes = _SCOPES(markup.root)[:_MAX_ITEMS] if markup.has(b"itemscope") else []
    items = [{"@type": scope.get("itemtype", "").split(), "scope": scope} for scope in scopes]
    wanted = [item["scope"] for item in (*_works(items)[:_MAX_RIVALS], *_pages(items)[:1])]
    if wanted:
        from harvester.extractors.vocabularies.microdata import items_of

        yield from _statements(items_of(wanted, markup.base), markup, "microdata")


def _block(script: Element) -> list[Item] | None:
    """Each block is read alone, since extruct gives up all of them for one that is bad. None for that one."""
    from extruct.jsonld import JsonLdExtractor

    text = script.text or ""
    is_escaped = "&quot;" in text[:40]
    text = html.unescape(text) if is_escaped else text
    start = _JSON_START.search(text)
    if not start or len(text) > _MAX_BLOCK:
        return None if not start and re.search(r"\{\s*\w", text) else []
    try:
        if not is_escaped and text.strip()[-1] in "}]" and not text[: start.start()].strip():
            return _items(JsonLdExtractor().extract_items(script))
        # A semicolon after it, or a CDATA section round it.
        return _items(json.JSONDecoder(strict=False).raw_decode(text, start.start())[0])
    except (ValueError, RecursionError):
        return None


def _statements(items: list[Item], markup: Markup, origin: str) -> Iterator[Statement]:
    names = table("vocabularies")["schema"]
    by_id = {item["@id"]: item for item in items if isinstance(item.get("@id"), str) and len(item) > 2}
    work = _subject(_works(items), markup)
    said: set[str] = set()
    for item in filter(None, (work, *_pages(items)[:1])):
        found = list(_properties(item, names["tags"], by_id, origin))
        yield from (one for one in found if one.tag not in said)
        said.update(one.tag or "" for one in found)
    if work:
        yield from _host(work, by_id, origin)
        if "doi.org/10." in (address := _plain(work.get("@id"))):
            yield Statement("identifier", address, origin, scheme="DOI", tag="@id")
        if name := next(filter(names["works"].get, _types(work)), None):
            yield Statement(
                "type", names["works"][name], origin, tag="Article" if name == "Article" else "@type"
            )


def _subject(works: list[Item], markup: Markup) -> Item | None:
    """The work that the page is about. Several works and none of them the page's own make a list."""
    peers = [work for work in works if _types(work) == _types(works[0])]
    titles = [(_text(work.get("headline")) or _text(work.get("name"))).casefold() for work in peers]
    if len(set(titles)) < 2:
        return max(peers, key=len, default=None)
    shown = f"{markup.title} {markup.content('og:title')}".casefold()
    for work, title in zip(peers, titles, strict=True):
        if (title and title in shown) or url_key(_text(work.get("url"))) == url_key(markup.base):
            return work
    return None


def _properties(item: Item, rows: dict[str, str], by_id: dict[str, Item], origin: str) -> Iterator[Statement]:
    for name, goal in rows.items():
        for value in _listed(item.get(name)):
            thing = _resolved(value, by_id)
            if text := _address(thing) if name == "license" else _text(thing):
                found = target(goal).statement(text, origin, name)
                is_agent = found.element in NAME_ELEMENTS and isinstance(thing, dict)
                yield _agent(found, thing) if is_agent else found


def _agent(found: Statement, thing: Item) -> Statement:
    # Publishing software calls every account a Person, so only a body's type is believed.
    types = set(_types(thing))
    is_body = "Person" not in types and not types.isdisjoint(
        table("vocabularies")["schema"]["sites"]["Organization"]
    )
    links = (link for key in ("@id", "sameAs", "url", "identifier") for link in _listed(thing.get(key)))
    orcid = next((link for link in links if isinstance(link, str) and "//orcid.org/" in link), None)
    return found._replace(kind="body" if is_body else None, uri=orcid)


def _host(work: Item, by_id: dict[str, Item], origin: str) -> Iterator[Statement]:
    rows = table("vocabularies")["schema"]["host"]
    for _ in range(_MAX_HOST_DEPTH):
        if not (parents := _items(work.get("isPartOf"))):
            return
        work = _resolved(parents[0], by_id)
        yield from _properties(work, rows, by_id, origin)
        if "Periodical" in _types(work) and (title := _text(work)):
            yield Statement("relation", title, origin, "isPartOf", tag="isPartOf")


def _works(items: list[Item]) -> list[Item]:
    ranks = list(table("vocabularies")["schema"]["works"])
    ranked = [(min(found), n) for n, item in enumerate(items) if (found := _places(item, ranks))]
    return [items[n] for _, n in sorted(ranked)]


def _pages(items: list[Item]) -> list[Item]:
    return [item for item in items if _places(item, table("vocabularies")["schema"]["pages"])]


def _places(item: Item, types: list[str]) -> list[int]:
    return [types.index(name) for name in _types(item) if name in types]


def _types(item: Item) -> list[str]:
    """A shop's product that has an ISBN is a book."""
    names = [name for name in _listed(item.get("@type")) if isinstance(name, str)]
    if "Product" in names and (item.get("isbn") or _plain(item.get("gtin13")).startswith("978")):
        return ["Book"]
    return [name.rstrip("/").rpartition("/")[2].rpartition(":")[2] for name in names]


def _resolved(value: Any, by_id: dict[str, Item]) -> Any:
    if isinstance(value, dict) and "name" not in value and isinstance(value.get("@id"), str):
        return by_id.get(value["@id"], value)
    return value


def _text(value: Any) -> str:
    value = next(iter(_listed(value)), None)
    if isinstance(value, dict):
        if value.get("familyName") and value.get("givenName"):
            return f"{_plain(value['familyName'])}, {_plain(value['givenName'])}"
        return _plain(value.get("name") or value.get("@value"))
    return _plain(value)


def _address(value: Any) -> str:
    return (isinstance(value, dict) and _plain(value.get("url") or value.get("@id"))) or _text(value)


def _plain(value: Any) -> str:
    value = next(iter(_listed(value)), None)
    return str(value).strip() if type(value) in (str, int) else ""


def _items(value: Any) -> list[Item]:
    return [part for part in _listed(value) if isinstance(part, dict)]


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]
