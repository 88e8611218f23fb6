"""Finding where on a page a corrected value stands, as selectors that may fit the site's other pages."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import islice, product

from lxml.etree import Element

from harvester.extractors.markup import UNSEEN, Markup, text_of
from harvester.extractors.overrides import values_at
from mappings.model import Description, Statement
from pipelines.normalise import normalise

_MOST_NODES = 20_000
_MOST_PLACES = 12
_MOST_SELECTORS = 12
# How much other text may share an element with the value: a label, a date, a count of views.
_MOST_BESIDE = 200
_LONGEST_LABEL = 40
_DEEPEST_PATH = 6
# The page has these in words of its own, so they are known only by normalising.
_CODED = ("date", "language", "type", "format")
_WORD = re.compile(r"\w+")
_TOKEN = re.compile(r"\S+")
# A name with a long number, such as `post-412`, is that of one page.
_LASTING_NAME = re.compile(r"(?!.*\d\d)[A-Za-z_][\w-]*", re.ASCII)


def selectors_for(markup: Markup, wanted: Sequence[Statement], allowed: Sequence[Statement]) -> list[str]:
    """Selectors that give all the `wanted` values and none beyond the `allowed`, the most lasting first."""
    element = wanted[0].element
    least, most = set(map(_key, wanted)), set(map(_key, allowed))
    tried = dict.fromkeys(
        selector + cut
        for node, cut in islice(_places(markup, wanted), _MOST_PLACES)
        for selector in _selectors_of(node)
    )
    fitting = (one for one in tried if least <= _keys(element, values_at(markup, one, element)) <= most)
    return list(islice(fitting, _MOST_SELECTORS))


def _places(markup: Markup, wanted: Sequence[Statement]) -> Iterator[tuple[Element, str]]:
    """Elements that hold the first value: alone, or else between two texts. The innermost come first."""
    element, key = wanted[0].element, _key(wanted[0])
    longest = sum(len(found.value) for found in wanted) + _MOST_BESIDE
    holding = [
        (node, text)
        for node in islice(markup.root.iter("*"), _MOST_NODES)
        if node.tag not in UNSEEN
        and 0 < len(text := _text(node, longest)) <= longest
        and _may_hold(text, wanted[0])
    ]
    holding.sort(key=lambda place: (place[0].tag != "meta", len(place[1]), len(place[0])))
    holding = holding[: _MOST_NODES // 20]
    yield from ((node, "") for node, text in holding if key in _keys(element, [text]))
    for node, text in holding[:_MOST_PLACES]:
        for start, end in _spans(text, wanted):
            if (cut := _cut(text[:start], text[end:])) and key in _keys(element, [text[start:end]]):
                yield node, cut
                break


def _text(node: Element, limit: int) -> str:
    return (node.get("content") or node.get("datetime") or "").strip() or text_of(node, limit)


def _may_hold(text: str, wanted: Statement) -> bool:
    if wanted.element == "date":
        return wanted.value[:4] in text
    if wanted.element in _CODED:
        return len(text) <= _LONGEST_LABEL
    folded = text.casefold()
    return all(word in folded for word in _words(wanted.value))


def _spans(text: str, wanted: Sequence[Statement]) -> Iterator[tuple[int, int]]:
    """Stretches of the text that may be the values, the shortest first."""
    if wanted[0].element in _CODED:
        tokens = list(_TOKEN.finditer(text))
        for length, at in product(range(4), range(len(tokens))):
            if at + length < len(tokens):
                start, end = tokens[at].start(), tokens[at + length].end()
                yield start, start + len(text[start:end].rstrip(".,;|"))
        return
    words = {word for found in wanted for word in _words(found.value)}
    hits = [word for word in _WORD.finditer(text) if word[0].casefold() in words]
    for first, last in sorted(product(hits[:3], hits[-8:]), key=lambda ends: ends[1].end() - ends[0].start()):
        if words <= set(_words(text[first.start() : last.end()])):
            # The full stop of an initial, or a closing mark, belongs to the value.
            yield first.start(), last.end() + text.startswith((".", "»", ")", "?", "!"), last.end())


def _cut(before: str, after: str) -> str:
    """The marks on either side of a value: the label before it, and the first word or sign after it."""
    label = " ".join(re.split(r"\d", before)[-1].split()[-1:])
    stop = next(iter(re.split(r"\d", after)[0].split()), "")
    if (before.strip() and not label) or (after.strip() and not stop) or not (label or stop):
        return ""
    return f"::between({_quoted(label)}, {_quoted(stop)})"


def _selectors_of(node: Element) -> Iterator[str]:
    for name in ("name", "property", "itemprop", "rel"):
        if value := node.get(name):
            yield f"{_tag(node)}[{name}={_quoted(value)}]"
    yield from _by_label(node)
    yield from _named(node)
    loose, exact = _tag(node), _placed(node)
    if loose in ("title", "h1", "time"):
        yield loose
    for parent in islice(node.iterancestors(), _DEEPEST_PATH):
        for anchor in ["body"] if parent.tag == "body" else islice(_named(parent), 2):
            yield from (f"{anchor} {own}" for own in _named(node))
            yield from (f"{anchor} > {path}" for path in (loose, exact))
        loose, exact = f"{_tag(parent)} > {loose}", f"{_placed(parent)} > {exact}"


def _by_label(node: Element) -> Iterator[str]:
    """A cell beside its label, or a link within such a cell."""
    for holder, inner in ((node, ""), (node.getparent(), f" > {_tag(node)}")):
        label = holder.getprevious() if holder is not None else None
        if holder is None or label is None:
            continue
        text = text_of(label, _LONGEST_LABEL)
        is_label = label.tag in ("dt", "th", "td") or text.endswith(":")
        if is_label and 0 < len(text) <= _LONGEST_LABEL and not re.search(r"\d", text):
            yield f"{_tag(label)}:contains({_quoted(text)}) + {_tag(holder)}{inner}"


def _named(node: Element) -> Iterator[str]:
    if _LASTING_NAME.fullmatch(node.get("id", "")):
        yield f"#{node.get('id')}"
    classes = filter(_LASTING_NAME.fullmatch, node.get("class", "").split()[:4])
    yield from (f"{_tag(node)}.{name}" for name in classes)


def _placed(node: Element) -> str:
    place = 1 + len(list(node.itersiblings(str(node.tag), preceding=True)))
    return f"{_tag(node)}:nth-of-type({place})" if _tag(node) != "*" else "*"


def _tag(node: Element) -> str:
    """Pages saved from a word processor have tags such as `o:p`, which CSS cannot name."""
    return str(node.tag) if _LASTING_NAME.fullmatch(str(node.tag)) else "*"


def _quoted(text: str) -> str:
    """JSON and CSS escape quotation marks and backslashes alike."""
    return json.dumps("".join(filter(str.isprintable, text)), ensure_ascii=False)


def _keys(element: str, values: Sequence[str]) -> set[tuple[str, ...]]:
    found = tuple(Statement(element, value, "settings") for value in values)
    return set(map(_key, normalise(Description("", "", found)).all(element)))


def _key(statement: Statement) -> tuple[str, ...]:
    """The same for a name in either order, a title in any case, and a day with or without its time."""
    if statement.element == "date":
        return (statement.value.partition("T")[0],)
    return tuple(sorted(_words(statement.value)))


def _words(text: str) -> list[str]:
    return _WORD.findall(text.casefold())
