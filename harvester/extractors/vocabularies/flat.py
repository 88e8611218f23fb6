"""Vocabularies of plain names and values: citation_*, bepress, EPrints, PRISM and HTML's own tags."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from harvester.extractors.markup import Markup, Tag
from harvester.extractors.tables import phrases, table, target
from mappings.model import FULL_TEXT, Statement

Tags = Mapping[str, Sequence[Tag]]


def read(markup: Markup) -> Iterator[Statement]:
    vocabularies = table("vocabularies")["flat"]
    for origin, own in vocabularies.items():
        tags = {
            key.removeprefix(prefix): found
            for prefix in own["prefixes"]
            for key, found in markup.contents.items()
            if key.startswith(prefix)
        }
        if not tags:
            continue
        rows = vocabularies[own.get("like", origin)]
        orcids = _orcids(markup, own["prefixes"][0], rows["orcid"]) if rows.get("orcid") in tags else {}
        for found in statements(tags, rows, origin):
            if found.qualifier != FULL_TEXT:
                yield found._replace(uri=orcids[found.value]) if found.value in orcids else found
            elif url := markup.absolute(found.value):
                yield found._replace(value=url)


def read_twitter_card(markup: Markup) -> Iterator[Statement]:
    """A card has two free rows of a label and a value, and blogs put `Written by` in the first."""
    label, value = markup.content("twitter:label1"), markup.content("twitter:data1")
    if value and phrases("visible.byline.lead").fullmatch(label):
        yield Statement("creator", value, "html", tag="twitter:data1")


def statements(tags: Tags, rows: Mapping[str, Any], origin: str) -> Iterator[Statement]:
    """What a vocabulary's table makes of a page's tags, in the order of the table."""
    for key, goals in rows["tags"].items():
        for tag in tags.get(key, ()):
            yield from (
                target(goal).statement(tag.content, origin, tag.name, tag.lang) for goal in goals.split()
            )
    if first := _first(tags, rows.get("first_page", ())):
        last = _first(tags, rows.get("last_page", ())) or first
        pages = "-".join(dict.fromkeys((first.content, last.content)))
        yield Statement("relation", pages, origin, "pages", tag=first.name)
    for key, term in rows.get("types", {}).items():
        if key in tags:
            yield Statement("type", term, origin, tag=tags[key][0].name)
            break


def _first(tags: Tags, keys: Sequence[str]) -> Tag | None:
    return next((tags[key][0] for key in keys if key in tags), None)


def _orcids(markup: Markup, prefix: str, key: str) -> dict[str, str]:
    """An ORCID belongs to the author named last before it."""
    orcids: dict[str, str] = {}
    author = None
    for tag in markup.tags:
        if tag.key == f"{prefix}author":
            author = tag.content
        elif tag.key == prefix + key and author:
            orcids.setdefault(author, f"https://orcid.org/{tag.content.rstrip('/').rpartition('/')[2]}")
    return orcids
