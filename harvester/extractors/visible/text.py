"""The start of a page's main text, and a sample of it that tells its language."""

from itertools import islice

from harvester.extractors.markup import Markup, language_of
from harvester.extractors.visible.layout import Layout

TEXT_LENGTH = 2000

_SAMPLE_LENGTH = 700
_SHORTEST_PROSE = 100
_MOST_LINES = 200


def main_text(layout: Layout) -> str:
    """From below the heading, a line for each paragraph. With no heading, menus may precede the first one."""
    if layout.top is None:
        start = next((n for n, line in enumerate(layout.lines) if len(line) >= _SHORTEST_PROSE), 0)
    else:
        start = layout.top + 1
    kept, length = [], 0
    for line in filter(None, layout.lines[start : start + _MOST_LINES]):
        kept.append(line)
        if (length := length + len(line) + 1) > TEXT_LENGTH:
            return "\n".join(kept)[:TEXT_LENGTH].rsplit(" ", 1)[0]
    return "\n".join(kept)


def language_sample(markup: Markup, layout: Layout) -> str:
    """The first sentences from the heading on. Addresses and lists of names are in any language."""
    lines = layout.lines[layout.top or 0 :][:_MOST_LINES]
    paragraphs = filter(_is_prose, (line[: _SAMPLE_LENGTH // 2] for line in lines))
    if prose := " ".join(islice(paragraphs, 5)):
        return prose[:_SAMPLE_LENGTH]
    # Short lines are mostly the site's: they can show a declared language wrong only by their script.
    sample = " ".join((markup.title, *sorted(lines, key=len, reverse=True)[:20]))[:_SAMPLE_LENGTH]
    is_latin = len(sample.encode("ascii", "ignore")) * 2 > len(sample)
    return "" if is_latin and language_of(markup.root) else sample


def _is_prose(line: str) -> bool:
    if len(line) < _SHORTEST_PROSE:
        return False
    initials = [word[0] for word in line.split()]
    return sum(map(str.isupper, initials)) * 2 < len(initials)
