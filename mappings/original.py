"""A library's own MARC record, kept whole beside the statements that were read from it."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from mappings.marc.fields import Field

MarcFormat = Literal["unimarc", "marc21", "irbis"]

# The origin of the statements that were read from a library's own record.
LIBRARY = "library"


class Original(NamedTuple):
    format: MarcFormat
    leader: str
    """Empty in IRBIS."""
    fields: tuple[Field, ...]
    """An IRBIS tag has at least three digits, and the text before its first `^` has the empty code."""

    @property
    def number(self) -> str:
        """The library's control number; empty if it gave none."""
        tag = "903" if self.format == "irbis" else "001"
        found = next((field for field in self.fields if field.tag == tag), Field(tag))
        return (found.data or "".join(text for _, text in found.subfields[:1])).strip()

    @property
    def is_deleted(self) -> bool:
        return self.leader[5:6] == "d"

    def to_json(self) -> dict[str, Any]:
        return self._asdict()

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Original":
        fields = (
            Field(tag, indicators, tuple((code, text) for code, text in subfields), control)
            for tag, indicators, subfields, control in data["fields"]
        )
        return cls(data["format"], data["leader"], tuple(fields))
