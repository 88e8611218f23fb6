"""The host of an article as its page prints it: a line near the heading, a citation, an ISSN."""

import re
from collections.abc import Iterator

from harvester.extractors.markup import Markup, text_of
from harvester.extractors.printed.landmarks import Landmarks, label_of
from harvester.extractors.printed.source import is_text, line_at, places_of
from harvester.extractors.tables import phrases
from mappings.model import HOST_QUALIFIERS, Statement
from mappings.normal.citations import after_title, read_source
from mappings.normal.identifiers import has_right_check_digit
from mappings.normal.patterns import pattern

_ABOVE, _BELOW = 10, 45
_LONGEST_LINE = 200
_MOST_LINES = 2
_LONGEST_HOST = 120
_MOST_ISSNS = 3
"""A page with more is a publisher's list of journals."""
_ISSN = re.compile(r"(?<![\d-])(\d{4}) ?[-–‐] ?(\d{3}[\dXxХх])(?![\d-])")
_NUMBERING = (
    r"(?<!\w)(?:<citations.volume>|<citations.issue>) ?\d"
    r"|(?<![\d,.])\d+ ?\(\d{1,3}\)(?:[,.:]| [-–] )|\d{4};\d|\d:e\d"
)
_TWO_NUMBERS = re.compile(r"\d\D+\d")
_MOST_TITLE_WORDS = 13
_MOST_WORDS = 6
"""After the title, in the numbering and the date."""
_LONG_WORD = re.compile(r"[^\W\d]{4,}")
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")


def host_line(lines: list[str], top: int | None, *, is_named: bool) -> Iterator[Statement]:
    """`Chart Studies, Vol. 4 No. 2`. The title may stand in the line before, or be named by the tags."""
    near = range(max(top - _ABOVE, 0), min(top + _BELOW, len(lines))) if top is not None else ()
    numbered = [number for number in near if number != top and _is_numbered(lines[number])]
    # More are a table of contents, or the references.
    for number in numbered if len({lines[one] for one in numbered}) <= _MOST_LINES else ():
        line = phrases("printed.words.cited", r"^{}[\w ]{0,20}: ").sub("", lines[number]).rpartition("//")[2]
        source = read_source(line)
        host = source.host or (lines[number - 1] if number - 1 not in (top, -1) and not is_named else "")
        is_dated = source.volume and _YEAR.search(line)
        is_placed = is_dated or sum(map(bool, (source.volume, source.issue, source.pages))) > 1
        is_sentence = len(_LONG_WORD.findall(line.strip().removeprefix(source.host))) > _MOST_WORDS
        if is_placed and not is_sentence and (_is_title(host) or (is_named and not host)):
            parts = zip(("isPartOf", *HOST_QUALIFIERS), (host, *source[1:]), strict=False)
            yield from (
                Statement("relation", value, "text", part, tag="line") for part, value in parts if value
            )
            return


def whole_range(declared: list[Statement], lines: list[str], top: int | None) -> Iterator[Statement]:
    """The pages that are printed after the volume of the tags, where the tags have only the first or none."""
    stated = {one.qualifier: one.value for one in reversed(declared) if one.qualifier in HOST_QUALIFIERS}
    volume, first = stated.get("volume", ""), stated.get("pages", "")
    if not volume.isdecimal() or (first and not first.isdecimal()):
        return
    after = re.compile(rf"(?<![\d.]){volume} ?(?:\([\w -]{{1,12}}\))? ?[:,] ?(?:pp?\. ?)?(\d+)[-–](\d+)\b")
    for found in filter(None, map(after.search, lines[max((top or 0) - _ABOVE, 0) :][: _ABOVE + _BELOW])):
        if first in ("", found[1]):
            yield Statement("relation", f"{found[1]}-{found[2]}", "text", "pages", tag="range")
            return


def _is_numbered(line: str) -> bool:
    return len(line) <= _LONGEST_LINE and bool(_TWO_NUMBERS.search(line) and pattern(_NUMBERING).search(line))


def _is_title(text: str) -> bool:
    """Not a sentence, a label or a list of authors."""
    words = text.split()
    is_short = 1 < len(text) < _LONGEST_HOST and len(words) <= _MOST_TITLE_WORDS and text.count(",") < 2
    is_label = label_of(text) is not None
    return (
        is_short
        and not is_label
        and not words[0].islower()
        and not text[0].isdigit()
        and not text.endswith((":", " by"))
    )


def marked_citation(landmarks: Landmarks) -> Iterator[Statement]:
    """One that cites the page's own heading; the others are its references."""
    for element in landmarks.marked("citation")[:3] if landmarks.heading else ():
        text = text_of(element)
        if len(text) > len(landmarks.heading) + 20 and after_title(text, [landmarks.heading]):
            yield Statement("identifier", text, "text", "bibliographicCitation", tag="class=citation")
            return


def _is_label(source: bytes, place: int) -> bool:
    """Some DOIs hold `(ISSN)` and the number of another journal."""
    return is_text(source, place) and source[place - 2 : place] != b"/("


def printed_issns(markup: Markup) -> list[str]:
    source = markup.slim
    places = [place for place in places_of(source, b"ISSN", 8) if _is_label(source, place)]
    texts = (line_at(source, place)[1][:60] for place in reversed(places))
    numbers = dict.fromkeys(
        f"{start}-{end.upper().replace('Х', 'X')}" for text in texts for start, end in _ISSN.findall(text)
    )
    valid = [number for number in numbers if has_right_check_digit(number, "ISSN")]
    return valid if len(valid) <= _MOST_ISSNS else []
