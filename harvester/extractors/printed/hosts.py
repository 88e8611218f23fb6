"""The host of an article as its page prints it: a line near the heading, a citation, an ISSN."""

import re
from collections.abc import Iterator

from harvester.extractors.markup import Markup, text_of
from harvester.extractors.printed.landmarks import Landmarks
from harvester.extractors.printed.source import is_text, line_at, places_of
from mappings.model import HOST_QUALIFIERS, Statement
from mappings.normal.citations import after_title, read_source
from mappings.normal.identifiers import has_right_check_digit
from mappings.normal.patterns import pattern

_ABOVE, _BELOW = 6, 45
_LONGEST_LINE = 200
_MOST_LINES = 2
_LONGEST_HOST = 120
_MOST_ISSNS = 3
"""A page with more is a publisher's list of journals."""
_ISSN = re.compile(r"(?<![\d-])(\d{4}) ?[-–‐] ?(\d{3}[\dXxХх])(?![\d-])")
_NUMBERING = r"(?<!\w)(?:<citations.volume>|<citations.issue>) ?\d|\d ?\(\d{1,3}\)[,.:]|\d{4};\d|\d:e\d"
_TWO_NUMBERS = re.compile(r"\d\D+\d")
_YEAR = re.compile(r"\b(?:19|20)\d\d\b")


def host_line(lines: list[str], top: int | None) -> Iterator[Statement]:
    """`Chart Studies, Vol. 4 No. 2`. The title may stand in the line before the numbering."""
    near = range(max(top - _ABOVE, 0), min(top + _BELOW, len(lines))) if top is not None else ()
    numbered = [number for number in near if number != top and _is_numbered(lines[number])]
    # More are a table of contents, or the references.
    for number in numbered if len({lines[n] for n in numbered}) <= _MOST_LINES else ():
        line = pattern(r"^(?:cite|published|citation|source|джерело|источник)[\w ]{0,20}: ").sub(
            "", lines[number]
        )
        source = read_source(line.rpartition("//")[2])
        is_dated = source.volume and _YEAR.search(line)
        is_placed = sum(map(bool, (source.volume, source.issue, source.pages))) > 1 or is_dated
        host = source.host or (lines[number - 1] if number - 1 not in (top, -1) else "")
        if is_placed and _is_title(host):
            parts = zip(("isPartOf", *HOST_QUALIFIERS), (host, *source[1:]), strict=False)
            yield from (
                Statement("relation", value, "text", part, tag="line") for part, value in parts if value
            )
            return


def _is_numbered(line: str) -> bool:
    return len(line) <= _LONGEST_LINE and bool(_TWO_NUMBERS.search(line) and pattern(_NUMBERING).search(line))


def _is_title(text: str) -> bool:
    words = text.split()
    return (
        1 < len(text) < _LONGEST_HOST
        and len(words) < 14
        and not text[0].isdigit()
        and text.count(",") < 2
        and not text.endswith(":")
    )


def marked_citation(landmarks: Landmarks) -> Iterator[Statement]:
    """One that cites the page's own heading; the others are its references."""
    for element in landmarks.marked("citation")[:3] if landmarks.heading else ():
        text = text_of(element)
        if len(text) > len(landmarks.heading) + 20 and after_title(text, [landmarks.heading]):
            yield Statement("identifier", text, "text", "bibliographicCitation", tag="class=citation")
            return


def printed_issns(markup: Markup) -> list[str]:
    source = markup.slim
    places = [place for place in places_of(source, b"ISSN", 8) if is_text(source, place)]
    texts = (line_at(source, place)[1][:60] for place in reversed(places))
    numbers = dict.fromkeys(
        f"{start}-{end.upper().replace('Х', 'X')}" for text in texts for start, end in _ISSN.findall(text)
    )
    valid = [number for number in numbers if has_right_check_digit(number, "ISSN")]
    return valid if len(valid) <= _MOST_ISSNS else []
