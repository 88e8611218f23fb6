"""Printed summaries: where their lines end, and those that a page prints with no label."""

from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from lxml.etree import Element

from harvester.extractors.printed.flow import HEADINGS, Line, lines_within
from harvester.extractors.printed.landmarks import Landmarks, label_of
from mappings.model import Statement
from mappings.normal.abstracts import without_ellipsis
from mappings.normal.patterns import pattern
from mappings.normal.text import clean_text

_LONGEST = 6000
_SHORTEST = 40
_MOST_LINES = 60
_LONGEST_HEADING = 60
_MOST_MARKED = 4
"""A page with more is a list of works."""
_LONGEST_TEASER = 600
_LONGEST_PARAGRAPH = 1500


def paragraphs(lines: Iterable[Line]) -> str:
    """An abstract's lines as one text. It ends at a label, a heading, or a line that is no sentence."""
    kept: list[str] = []
    for line in islice(lines, _MOST_LINES):
        if _heads_part(line, is_structured=bool(kept) and _begins_part(kept[0])):
            kept.append(f"{line.text.rstrip(':.')}:")
        elif kept and _ends_abstract(line):
            break
        elif not (_is_control(line) or pattern(r"<abstracts.labels>\W*").fullmatch(line.text)):
            kept.append(line.text)
    if sum(map(len, kept)) > _LONGEST:
        # Nothing marked its end, and the work's own text has followed.
        kept = [kept[0], *takewhile(_begins_part, kept[1:])]
    while kept and kept[-1].endswith(":"):
        kept.pop()
    text = " ".join(kept)
    return text if _SHORTEST <= len(text) <= _LONGEST else ""


def _begins_part(text: str) -> bool:
    start, colon, _ = text[:_LONGEST_HEADING].partition(":")
    return bool(colon) and (start.isupper() or pattern("<abstracts.sections>").fullmatch(start) is not None)


def _heads_part(line: Line, *, is_structured: bool) -> bool:
    """In an abstract that has parts, any heading begins another, unless it is known to follow abstracts."""
    text = line.text.rstrip(":.")
    if len(text) > _LONGEST_HEADING:
        return False
    if pattern("<abstracts.sections>").fullmatch(text):
        return True
    return (
        is_structured
        and _is_heading(line)
        and not (label_of(text) or pattern("<abstracts.after>").match(text))
    )


def _ends_abstract(line: Line) -> bool:
    is_labelled = label_of(line.text[:_LONGEST_HEADING]) and not pattern("<abstracts.sections>:").match(
        line.text
    )
    return bool(is_labelled) or _is_control(line) or _is_heading(line)


def _is_heading(line: Line) -> bool:
    is_bold = all(piece.holder.tag in ("b", "strong") for piece in line.pieces if piece.text.strip())
    return is_bold or line.block.tag in HEADINGS


def _is_control(line: Line) -> bool:
    """A link, or a few words that are no sentence and no item of a list."""
    linked = sum(len(piece.text.strip()) for piece in line.pieces if piece.holder.tag == "a")
    is_fragment = len(line.text) < _SHORTEST and line.text[-1] not in ".!?:;,»…。"
    return linked * 3 > len(line.text) * 2 or (is_fragment and line.block.tag != "li")


def marked_summaries(landmarks: Landmarks) -> Iterator[Statement]:
    """An abstract's parts may be marked as it is; a blurb's wrappers add headings and buttons."""
    for mark in ("abstract", "description", "lead"):
        marked = landmarks.marked(mark)[: _MOST_MARKED * 5]
        elements = outermost(marked) if mark == "abstract" else _innermost(marked)
        qualifier = "abstract" if mark == "abstract" else None
        texts = (paragraphs(lines_within(one)) for one in elements if len(elements) <= _MOST_MARKED)
        for text in dict.fromkeys(filter(None, texts)):
            yield Statement("description", text, "text", qualifier, tag=f"class={mark}")


def outermost(elements: list[Element]) -> list[Element]:
    known = set(elements)
    return [one for one in elements if known.isdisjoint(one.iterancestors())]


def _innermost(elements: list[Element]) -> list[Element]:
    around = {above for one in elements for above in one.iterancestors()}
    return [one for one in elements if one not in around]


def completed_teasers(declared: list[Statement], lines: list[str]) -> Iterator[Statement]:
    """The paragraphs that the page's description tags begin."""
    teasers = {
        one.value for one in declared if one.element == "description" and len(one.value) < _LONGEST_TEASER
    }
    starts = (without_ellipsis(clean_text(text))[:_SHORTEST] for text in teasers)
    wanted = tuple(_with_plain_quotes(start) for start in starts if len(start) == _SHORTEST)
    begun = (line for line in lines if _with_plain_quotes(line[:_SHORTEST]) in wanted)
    for line in islice(begun, 2) if wanted else ():
        if len(line) < _LONGEST_PARAGRAPH:
            yield Statement("description", line, "text", tag="paragraph")


def _with_plain_quotes(text: str) -> str:
    """A blog curls the quotes of its text, and leaves those of its tags straight."""
    return text if text.isascii() else text.replace("’", "'").replace("“", '"').replace("”", '"')
