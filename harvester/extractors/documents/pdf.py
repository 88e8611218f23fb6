"""PDF: the XMP packet, the Info dictionary and the first page, within limits of time and memory."""

import logging
import math
import re
import time
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from io import BytesIO
from typing import Any

from pypdf import PdfReader, apply_configuration
from pypdf.errors import DependencyError, LimitReachedError
from pypdf.generic import IndirectObject, PdfObject, StreamObject

from harvester.extractors.documents.contents import MOST_LINES, Contents, Line, UnreadableError
from harvester.extractors.documents.properties import statements_of
from harvester.extractors.documents.xmp import read_xmp
from harvester.extractors.encoding import decode
from mappings.model import Statement

CPU_SECONDS = 10.0

_INFLATION_LIMITS = ("zlib", "lzw", "run_length", "brotli", "ascii85", "array_based_stream")
_MOST_OPERANDS = 500_000
_SEEKS_BETWEEN_CHECKS = 256
_DATE = re.compile(r"(?:D:)?(\d{4}(?:\d\d){0,2}).*")
_LIGATURE = re.compile("[ﬀ-ﬆ]")
_WESTERN_WORD = re.compile("[À-ÿ²³¯¿ªº]{4}")

# pypdf warns of every flaw that it works round, and with no handler those would reach the terminal.
logging.getLogger("pypdf").setLevel(logging.CRITICAL)


class _OverBudget(BaseException):
    """Not an Exception, since pypdf catches those and carries on."""


class _Source(BytesIO):
    """Every loop of the parser over the file comes through here, and so can be ended."""

    def __init__(self, body: bytes) -> None:
        super().__init__(body)
        self._deadline = time.thread_time() + CPU_SECONDS
        self._seeks = 0

    def check_time(self, *_: object) -> None:
        if time.thread_time() >= self._deadline:
            raise _OverBudget

    def seek(self, position: int, whence: int = 0, /) -> int:
        self._seeks += 1
        if self._seeks % _SEEKS_BETWEEN_CHECKS == 0:
            self.check_time()
        return super().seek(position, whence)


class _Reader(PdfReader):
    """pypdf limits each stream, and keeps all that it inflates; this limits their sum."""

    def __init__(self, body: bytes, max_bytes: int) -> None:
        self.source = _Source(body)
        self._room = max_bytes
        self._counted: set[int] = set()
        super().__init__(self.source)

    def get_object(self, indirect_reference: int | IndirectObject) -> PdfObject | None:
        self.source.check_time()
        found = super().get_object(indirect_reference)
        if (
            isinstance(found, StreamObject)
            and found.get("/Subtype") != "/Image"
            and id(found) not in self._counted
        ):
            self._counted.add(id(found))
            self._room -= len(found.get_data())
            if self._room < 0:
                raise _OverBudget
        return found


def read(body: bytes, max_bytes: int) -> Contents:
    limits: dict[str, Any] = {f"{name}_maximum_output_length": max_bytes for name in _INFLATION_LIMITS}
    steps = [Contents()]
    with apply_configuration(
        stream_parsing_work_maximum_count=_MOST_OPERANDS, jbig2dec_binary=None, **limits
    ):
        try:
            steps.extend(_ever_more(_Reader(body, max_bytes)))
        except (_OverBudget, LimitReachedError):
            return steps[-1]._replace(fault="takes too much time or memory to read")
        except DependencyError:
            return steps[-1]._replace(fault="is encrypted")
        except Exception:
            if len(steps) == 1:
                raise
            return steps[-1]._replace(fault="is damaged")
    return steps[-1]


def _ever_more(reader: _Reader) -> Iterator[Contents]:
    """The contents after each step, so that a fault loses only what lies beyond it."""
    # A file that only forbids copying or printing opens with the empty password, as it does in any viewer.
    if reader.is_encrypted and not reader.decrypt(""):
        raise UnreadableError("is encrypted")
    statements = _info(reader)
    yield Contents(statements)
    yield Contents(statements, len(reader.pages))
    statements = [*_xmp(reader, statements), *statements]
    yield Contents(statements, len(reader.pages))
    yield Contents(statements, len(reader.pages), _first_page(reader))


def _info(reader: _Reader) -> list[Statement]:
    info: Mapping[str, Any] = reader.metadata or {}
    properties = [(key.removeprefix("/"), _text(info[key])) for key in info]
    return [
        found._replace(value=_DATE.sub(r"\1", found.value)) if found.element == "date" else found
        for found in statements_of("pdf", properties)
    ]


def _xmp(reader: _Reader, info: Sequence[Statement]) -> Iterator[Statement]:
    packet = reader.root_object.get("/Metadata")
    if packet is None or not isinstance(stream := packet.get_object(), StreamObject):
        return
    file_days = {found.value for found in info if found.element == "date"}
    for found in read_xmp(stream.get_data()):
        # Programs repeat the file's own date as dc:date.
        if not (found.tag == "dc:date" and found.value[:10].replace("-", "") in file_days):
            yield found._replace(value=_as_meant(found.value))


def _text(value: object) -> str:
    if isinstance(value, bytes):
        return decode(value)
    return _as_meant(value) if isinstance(value, str) else ""


def _as_meant(text: str) -> str:
    """Older programs wrote Windows-1251 where the format has only Latin letters: `Çâ³ò` for `Звіт`."""
    is_misread = _WESTERN_WORD.search(text) and not re.search("[а-я]", text)
    return decode(text.encode("cp1252", "ignore"), "charset=cp1251") if is_misread else text


def _first_page(reader: _Reader) -> list[Line]:
    lines: list[list[Line]] = [[]]

    def note(text: str, page_matrix: list[float], text_matrix: list[float], _: object, size: float) -> None:
        scale = math.hypot(*page_matrix[2:4]) * math.hypot(*text_matrix[2:4])
        first, *further = (Line(piece, round(abs(size) * scale)) for piece in text.split("\n"))
        lines[-1].append(first)
        lines.extend([piece] for piece in further)

    if reader.pages:
        reader.pages[0].extract_text(visitor_text=note, visitor_operand_before=reader.source.check_time)
    joined = [line for line in map(_joined, lines[: 2 * MOST_LINES]) if line.text][:MOST_LINES]
    texts = _as_meant("\n".join(line.text for line in joined)).split("\n")
    return [line._replace(text=text) for line, text in zip(joined, texts, strict=False)]


def _joined(pieces: list[Line]) -> Line:
    """The line in the size of most of its letters, without the small figures that refer to footnotes."""
    letters: Counter[float] = Counter()
    for piece in pieces:
        letters[piece.size] += len(piece.text.strip())
    size = max(letters, key=letters.__getitem__, default=0)
    kept = (piece.text for piece in pieces if piece.size >= size * 0.8 or any(map(str.isalpha, piece.text)))
    text = _LIGATURE.sub(lambda found: unicodedata.normalize("NFKC", found[0]), "".join(kept))
    return Line(text.strip(), size)
