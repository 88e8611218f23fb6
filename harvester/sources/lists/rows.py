"""What every form of list is read into."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from mappings.errors import HarvesterError

# A space may stand only in the name of a file.
_WITH_SCHEME = re.compile(
    r"[a-z][a-z0-9+.-]*://\S+|https?://\S*/[^\s/][^/]*\.(?:html?|php|aspx?|pdf)", re.IGNORECASE
)
_BARE_ADDRESS = re.compile(
    r"(?:(?:[\w-]+\.)+(?:[A-Za-z][\w-]+|[а-я]{2,4})|\d+(?:\.\d+){3})\.?(?::\d+)?(?:[/?]\S*)?"
)
_LONGEST_ADDRESS = 4000


class Row(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    columns: dict[str, int]
    """Where each field stands."""
    rows: list[Row]
    notes: list[str]
    """What was assumed or left out, for the user to check."""
    has_captions: bool = False
    """Whether its names are mere captions, such as "Home", by which no known source may be looked up."""

    def typed(self, row: Row) -> dict[str, str]:
        typed = {name: row.cell(column) for name, column in self.columns.items()}
        if not is_address(typed["url"]):
            found = f'"{typed["url"]}" is no web address' if typed["url"] else "the address is missing"
            raise HarvesterError(f"{found}; write one such as https://library.example/")
        return typed


def is_address(text: str) -> bool:
    return has_scheme(text) or (len(text) <= _LONGEST_ADDRESS and bool(_BARE_ADDRESS.fullmatch(text)))


def has_scheme(text: str) -> bool:
    return len(text) <= _LONGEST_ADDRESS and bool(_WITH_SCHEME.fullmatch(text))


def caption(text: str) -> str:
    """As much of a title as makes a name."""
    words = " ".join(text.split())
    if not any(map(str.isalpha, words)) or has_scheme(words):
        return ""
    words = "".join(filter(str.isprintable, words))
    return words if len(words) <= 100 else words[:100].rpartition(" ")[0].rstrip(" ,;:–—-")
