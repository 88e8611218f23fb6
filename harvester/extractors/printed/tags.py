"""A post's tags and categories, known by their links or by the element that holds them."""

from collections.abc import Iterator
from itertools import islice

from lxml.etree import Element

from harvester.extractors.markup import text_of
from harvester.extractors.printed.abstracts import outermost
from harvester.extractors.printed.landmarks import Landmarks, label_of
from harvester.extractors.tables import phrases
from mappings.model import Statement

_MAX_LINKS = 1500
_MOST_TAGS = 30
_MOST_LISTS = 3
"""A page with more lists of tags is a list of posts."""
_LONGEST_TAG = 80


def linked_tags(landmarks: Landmarks) -> Iterator[Statement]:
    lists = [list(islice(one.iter("a"), _MOST_TAGS + 1)) for one in outermost(landmarks.marked("tags"))]
    lists += _tag_links(landmarks, {link for links in lists for link in links})
    terms = dict.fromkeys(
        tuple(filter(None, map(_term, links))) for links in lists if len(links) <= _MOST_TAGS
    )
    terms.pop((), None)
    if len(terms) <= _MOST_LISTS:
        for term in dict.fromkeys(term for found in terms for term in found):
            yield Statement("subject", term, "text", tag="tags")


def _tag_links(landmarks: Landmarks, known: set[Element]) -> list[list[Element]]:
    """Grouped by the element that holds them. A link within a sentence is a part of the text."""
    slim = landmarks.markup.slim
    if b'tag"' not in slim and b"/tag" not in slim and b"tag'" not in slim:
        return []
    lists: dict[Element | None, list[Element]] = {}
    for link in landmarks.markup.elements["a"][:_MAX_LINKS]:
        href = link.get(b"href", "")
        is_related = "tag" in link.get(b"rel", "").split()
        is_addressed = (
            "tag" in href and phrases("printed.links.tag").search(href) and not _is_in_sentence(link)
        )
        if (is_related or is_addressed) and link not in known and not landmarks.is_aside(link):
            holder = next(
                (above for above in link.iterancestors() if above.tag != "li" and len(above) > 1), None
            )
            lists.setdefault(holder, []).append(link)
    return list(lists.values())


def _is_in_sentence(link: Element) -> bool:
    parent = link.getparent()
    around = f"{link.tail or ''}{'' if parent is None else parent.text or ''}"
    return sum(map(str.isalpha, around)) > 20 or (parent is not None and parent.tag in ("h1", "h2", "h3"))


def _term(link: Element) -> str:
    text = text_of(link, _LONGEST_TAG * 2).strip("#, ")
    return (
        ""
        if len(text) > _LONGEST_TAG or label_of(text) or link.get("href", "#").startswith(("#", "javascript"))
        else text
    )
