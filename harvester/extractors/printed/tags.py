"""A post's tags and categories, known by their links or by the element that holds them."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import filterfalse, islice, takewhile

from lxml.etree import Element

from harvester.extractors.markup import text_of
from harvester.extractors.printed.abstracts import outermost
from harvester.extractors.printed.landmarks import Landmarks, label_of
from harvester.extractors.tables import phrases
from harvester.extractors.visible.roles import roles_of
from mappings.model import Statement

_MAX_LINKS = 1500
_MOST_TAGS = 30
_LONGEST_TAG = 80


def linked_tags(landmarks: Landmarks) -> Iterator[Statement]:
    lists = {one: _links_in(one) for one in outermost(landmarks.marked("tags"))}
    lists |= _tag_links(landmarks, {link for links in lists.values() for link in links})
    # Like elements with different tags belong to the teasers of a list of posts.
    alike: defaultdict[Hashable, set[tuple[str, ...]]] = defaultdict(set)
    for holder, links in lists.items():
        if len(links) <= _MOST_TAGS and (terms := tuple(filter(None, map(_term, links)))):
            alike[_build(holder)].add(terms)
    own = (term for same in alike.values() if len(same) == 1 for terms in same for term in terms)
    if len(terms := tuple(dict.fromkeys(own))) <= _MOST_TAGS:
        yield from (Statement("subject", term, "text", tag="tags") for term in terms)


def _links_in(holder: Element) -> list[Element]:
    """A term may have a menu of its own, which offers searches for it."""

    def is_in_menu(link: Element) -> bool:
        within = takewhile(lambda node: node is not holder, link.iterancestors())
        return any("furniture" in roles_of(node) for node in within)

    return list(filterfalse(is_in_menu, islice(holder.iter("a"), _MOST_TAGS + 1)))


def _build(holder: Element) -> Hashable:
    """Equal for the elements that one template writes for each post."""
    parent = holder.getparent()
    place = None if parent is None else (str(parent.tag), parent.index(holder))
    return str(holder.tag), holder.get("class"), place


def _tag_links(landmarks: Landmarks, known: set[Element]) -> dict[Element, list[Element]]:
    """By the element that holds them. A link within a sentence is a part of the text."""
    lists: dict[Element, list[Element]] = {}
    if not landmarks.markup.has(b'tag"', b"tag'", b"/tag", b"/teg/", b"/schlagwort/", b"/keyword/"):
        return lists
    is_tag_address = phrases("printed.links.tag").search
    for link in landmarks.markup.elements["a"][:_MAX_LINKS]:
        href = link.get(b"href", "")
        is_related = (rel := link.get(b"rel")) and "tag" in rel.split()
        is_addressed = is_tag_address(href) and not _is_in_sentence(link)
        if (is_related or is_addressed) and link not in known and not landmarks.is_aside(link):
            holder = next(
                (above for above in link.iterancestors() if above.tag != "li" and len(above) > 1), link
            )
            lists.setdefault(holder, []).append(link)
    return lists


def _is_in_sentence(link: Element) -> bool:
    parent = link.getparent()
    around = f"{link.tail or ''}{'' if parent is None else parent.text or ''}"
    return sum(map(str.isalpha, around)) > 20 or (parent is not None and parent.tag in ("h1", "h2", "h3"))


def _term(link: Element) -> str:
    text = text_of(link, _LONGEST_TAG * 2).strip("#, ")
    return "" if len(text) > _LONGEST_TAG or label_of(text) or is_control(link) else text


def is_control(link: Element) -> bool:
    """Whether it works a script or leads to the comments, and so names no topic."""
    href = link.get("href", "#")
    return href.startswith(("#", "javascript")) or href.endswith(("#respond", "#comments"))
