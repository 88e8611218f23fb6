"""Plain text, in any encoding."""

from itertools import islice

from harvester.extractors.documents.contents import FIRST_LINE, MOST_LINES, Contents, Line, UnreadableError
from harvester.extractors.encoding import decode
from mappings.model import Statement

_START_BYTES = 2**15
_TITLE_LENGTHS = range(5, 150)
_MOST_CONTROLS = 10


def read(body: bytes, _max_bytes: int) -> Contents:
    text = decode(body[:_START_BYTES])
    if sum(character < "\t" for character in text[:1000]) > _MOST_CONTROLS:
        raise UnreadableError("holds no text")
    lines = [Line(one) for one in islice(filter(None, map(str.strip, text.splitlines())), MOST_LINES)]
    first = lines[0].text.strip("=#*_- ") if lines else ""
    is_title = (
        len(first) in _TITLE_LENGTHS and first[0].isalnum() and not first.isupper() and first[-1] != ","
    )
    titles = [Statement("title", first, "text", tag=FIRST_LINE, guess=True)] if is_title else []
    return Contents(titles, lines=lines)
