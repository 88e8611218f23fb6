"""Summaries that a page prints with no label: in a marked element, or as the paragraph that a tag begins."""

from collections.abc import Iterable, Iterator
from itertools import islice

from harvester.extractors.printed.flow import Line, lines_within
from harvester.extractors.printed.landmarks import Landmarks, label_of
from mappings.model import Statement
from mappings.normal.abstracts import without_ellipsis
from mappings.normal.patterns import pattern
from mappings.normal.text import clean_text

_LONGEST = 6000
_SHORTEST = 40
_MOST_MARKED = 4
"""A page with more is a list of works."""
_START = 40
_LONGEST_TEASER = 600
_LONGEST_PARAGRAPH = 1500


def paragraphs(lines: Iterable[Line]) -> str:
    """An abstract's lines as one text. It ends at the keywords, or at a line that is no sentence."""
    kept: list[str] = []
    for line in islice(lines, 60):
        text = line.text
        label = label_of(text[:41]) and not pattern(r"<abstracts.sections>:").match(text)
        if pattern(r"<abstracts.sections>[:.]?").fullmatch(text[:60]):
            kept.append(f"{text.rstrip(':.')}:")
        elif pattern(r"(?:<abstracts.controls>|<abstracts.labels>)\W*").fullmatch(text[:60]) and not kept:
            continue
        elif kept and (label or _is_control(line) or _is_heading(line)):
            break
        elif not _is_control(line):
            kept.append(text)
    if sum(map(len, kept)) > _LONGEST:
        # Nothing marked its end, and the work's own text has followed.
        is_part = pattern(r"<abstracts.sections>:").match
        kept = (
            kept[:1]
            if not is_part(kept[0])
            else kept[
                : next(
                    (
                        n
                        for n, text in enumerate(kept)
                        if n
                        and not is_part(text)
                        and not kept[n - 1].endswith(":")
                        and not text.split(":")[0].isupper()
                    ),
                    None,
                )
            ]
        )
    while kept and kept[-1].endswith(":"):
        kept.pop()
    text = " ".join(kept)
    return text if _SHORTEST <= len(text) <= _LONGEST else ""


def _is_heading(line: Line) -> bool:
    is_bold = all(piece.holder.tag in ("b", "strong") for piece in line.pieces if piece.text.strip())
    return line.block.tag in ("h2", "h3", "h4", "h5") or is_bold


def _is_control(line: Line) -> bool:
    linked = sum(len(piece.text.strip()) for piece in line.pieces if piece.holder.tag == "a")
    is_short = len(line.text) < _SHORTEST * 2 and not line.text.endswith(
        (".", "!", "?", ":", ";", ",", "»", "…")
    )
    is_listed = line.block.tag == "li"
    return linked * 3 > len(line.text) * 2 or (is_short and not is_listed and len(line.text) < _SHORTEST)


def marked_summaries(landmarks: Landmarks) -> Iterator[Statement]:
    for mark in ("abstract", "description", "lead"):
        marked = landmarks.marked(mark)
        # The innermost leaves out the headings and buttons of its wrappers.
        innermost = [
            one
            for one in marked[:20]
            if not any(
                other is not one and one in other.iterancestors() and mark != "abstract"
                for other in marked[:20]
            )
        ]
        if mark == "abstract":
            innermost = [
                one for one in innermost if not any(above in marked for above in one.iterancestors())
            ]
        texts = dict.fromkeys(
            filter(None, (paragraphs(lines_within(one)) for one in innermost[: _MOST_MARKED + 1]))
        )
        if len(innermost) <= _MOST_MARKED:
            qualifier = "abstract" if mark == "abstract" else None
            yield from (
                Statement("description", text, "text", qualifier, tag=f"class={mark}") for text in texts
            )


def completed_teasers(declared: list[Statement], lines: list[str]) -> Iterator[Statement]:
    """The paragraphs that the page's description tags begin."""
    teasers = (found.value for found in declared if found.element == "description")
    starts = {without_ellipsis(clean_text(text))[:_START] for text in teasers if len(text) < _LONGEST_TEASER}
    wanted = tuple(start for start in starts if len(start) >= _START)
    for line in islice((line for line in lines if line.startswith(wanted)), 2) if wanted else ():
        if len(line) < _LONGEST_PARAGRAPH:
            yield Statement("description", line, "text", tag="paragraph")
