"""MARC fields and records, whatever the format."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

Subfield = tuple[str, str]


class Field(NamedTuple):
    """A control field has only `data`; any other has indicators and subfields. A blank is a space."""

    tag: str
    indicators: str = "  "
    subfields: tuple[Subfield, ...] = ()
    data: str = ""

    @property
    def is_control(self) -> bool:
        return self.tag < "010"

    def values(self, code: str) -> list[str]:
        return [text for found, text in self.subfields if found == code]

    def size(self, encoding: str) -> int:
        """In bytes, with the terminator."""
        if self.is_control:
            return len(self.data.encode(encoding)) + 1
        return sum([len(text.encode(encoding)) + 2 for _, text in self.subfields]) + 3


class MarcRecord(NamedTuple):
    leader: str
    """The two lengths are filled in when the record is written."""
    fields: Sequence[Field]
    encoding: str = "utf-8"
    warnings: Sequence[str] = ()
    replaced: bool = False
    """Whether characters were replaced to fit the encoding."""

    def tagged(self, *tags: str) -> Iterator[Field]:
        return (field for field in self.fields if field.tag in tags)
