"""One pass over a page for the labels and the marked elements that the readers of this package start from."""

import re
from collections import defaultdict
from functools import cache, cached_property, lru_cache
from itertools import chain, islice
from typing import NamedTuple

from lxml.etree import Element

from harvester.extractors.markup import Markup, text_of
from harvester.extractors.tables import phrases, table
from harvester.extractors.visible.roles import roles_of
from mappings.normal.tables import spelling_key

_MAX_ELEMENTS = 8000
_MOST_OF_A_KIND = 150
_LONGEST_LABEL = 40
_LONGEST_NAMES = 300
_ROWS_OF_RECORD = 4
_START = 3
_SEARCHED = (
    "aside", "b", "dd", "div", "dt", "em", "font", "h2", "h3", "h4", "h5", "h6", "label", "li", "p",
    "section", "span", "strong", "td", "th", "ul",
)  # fmt: skip
_LANGUAGE_NOTE = re.compile(r" ?\((?:\w{2,3}|english|українською|англійською)\)$", re.IGNORECASE)


class Label(NamedTuple):
    text: str
    goal: str
    section: str
    """Of rows.toml."""

    @property
    def is_prose(self) -> bool:
        return self.goal in ("description", "description.abstract", "description.note")


class Landmarks:
    def __init__(self, markup: Markup, heading: str) -> None:
        self.markup = markup
        self.heading = heading
        self.labels: dict[Element, Label] = {}
        self._marked: defaultdict[str, list[Element]] = defaultdict(list)
        self._asides: dict[Element, bool] = {}
        starts, content = _starts(), _content_of(markup)
        for element in islice(content.iter(_SEARCHED), _MAX_ELEMENTS):
            text = element.text
            if text and (text := text.lstrip())[:_START].lower() in starts:
                self._note(element, text)
            if (names := element.get(b"class") or element.get(b"id")) and (mark := _mark_of(names)):
                self._marked[mark].append(element)
        for element in islice(content.iter("br"), _MAX_ELEMENTS):
            if (text := element.tail) and (text := text.lstrip())[:_START].lower() in starts:
                self._note(element, text)

    def _note(self, element: Element, text: str) -> None:
        if label := label_of(text[: _LONGEST_LABEL + 1]):
            self.labels[element] = label

    def marked(self, mark: str) -> list[Element]:
        """Those that belong to the page's own item."""
        marked = self._marked[mark][:_MOST_OF_A_KIND]
        # An `aside` that is itself the list of tags is beside the text, not beside the item.
        return [
            one
            for one in marked
            if not self.is_aside(next(one.iterancestors(), one) if one.tag == "aside" else one)
        ]

    def is_aside(self, element: Element) -> bool:
        """Whether it stands in a menu, a side bar, a comment, or a teaser of something else."""
        unknown = []
        is_aside = False
        for node in chain([element], element.iterancestors()):
            if node in self._asides:
                is_aside = self._asides[node]
                break
            unknown.append(node)
            if self._is_set_apart(node) and node not in self._around_item:
                is_aside = True
                break
        self._asides.update(dict.fromkeys(unknown, is_aside))
        return is_aside

    def _is_set_apart(self, node: Element) -> bool:
        if node.tag in ("aside", "footer") or node.get(b"role") in ("complementary", "contentinfo"):
            return not any(above in self._around_item for above in node.iterancestors("article"))
        if node.tag == "article":
            return self._has_own_article and not any(
                above in self._around_item for above in islice(node.iterancestors("article"), 1)
            )
        roles = roles_of(node)
        return (
            node.tag == "nav" or "foreign" in roles or "furniture" in roles or node in self._marked["cloud"]
        )

    @cached_property
    def _around_item(self) -> set[Element]:
        """A wrapper's class may say `sidebar` although it holds the heading or the text."""
        markup = self.markup
        headings = (one for rank in ("h1", "h2", "h3") for one in markup.elements[rank][:10])
        within = [one for one in headings if self.heading and text_of(one, 300) == self.heading][:3]
        paragraphs = sorted(markup.elements["p"][:100], key=lambda one: len((one.text or "").strip()))
        is_beside = any(
            node.tag in ("aside", "footer") or node.get(b"role") in ("complementary", "contentinfo")
            for one in paragraphs[-1:]
            for node in one.iterancestors()
        )
        within += () if is_beside else paragraphs[-1:]
        if len({label.goal for label in self.labels.values()}) > _ROWS_OF_RECORD:
            within += islice((one for one, label in self.labels.items() if label.goal == "title"), 1)
        return {markup.root, *markup.root, *(node for one in within for node in (one, *one.iterancestors()))}

    @cached_property
    def _has_own_article(self) -> bool:
        return any(node.tag == "article" for node in self._around_item)


def _content_of(markup: Markup) -> Element:
    """Where a page marks its main part, the menus round it need not be searched."""
    mains = (main for heading in markup.elements["h1"][:3] for main in heading.iterancestors("main"))
    return next(mains, markup.root)


@lru_cache(maxsize=16384)
def label_of(start: str) -> Label | None:
    """The label that a text is, or begins with before a colon."""
    text = start.partition(":")[0].strip()
    if not text or len(text) > _LONGEST_LABEL or (text[0].islower() and ":" not in start and " " in text):
        return None
    found = _goals().get(spelling_key(text)) or _goals().get(spelling_key(_LANGUAGE_NOTE.sub("", text)))
    return found and Label(text, *found)


@cache
def _starts() -> frozenset[str]:
    """The first letters of all labels: most texts are passed over by these alone."""
    labels = (label for rows in table("rows").values() for text in rows.values() for label in text.split(","))
    return frozenset(f"{label.strip()}:"[:_START] for label in labels)


@cache
def _goals() -> dict[str, tuple[str, str]]:
    """The target and the section of each label. The first section that lists a label has it."""
    return {
        spelling_key(label): (goal, section)
        for section, rows in reversed(table("rows").items())
        for goal, labels in rows.items()
        for label in labels.split(",")
    }


@lru_cache(maxsize=16384)
def _mark_of(names: str) -> str | None:
    """Of the marks that an element's names have, the first in the table."""
    if len(names) > _LONGEST_NAMES or not _hints().search(names.lower()):
        return None
    found = filter(None, map(_mark_of_name, names.split()))
    return min(found, key=list(table("printed")["marks"]).index, default=None)


@lru_cache(maxsize=16384)
def _mark_of_name(name: str) -> str | None:
    """The pattern of a mark is slow, so a quick look for one of its words goes first."""
    if not _hints().search(name.lower()) or phrases("printed.words.not_mark").fullmatch(name):
        return None
    marks = table("printed")["marks"]
    return next((mark for mark in marks if phrases(f"printed.marks.{mark}").fullmatch(name)), None)


@cache
def _hints() -> re.Pattern[str]:
    return re.compile("|".join(table("printed")["words"]["hints"]))
