"""A query as a tree. The search box and CQL both lead here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal

from mappings.errors import HarvesterError

Reason = Literal["date", "no-words", "too-long", "short-prefix", "unknown-field"]

# The column of the index that holds an element's words.
COLUMN_OF = {
    "title": "title", "creator": "author", "contributor": "contributor", "publisher": "publisher",
    "subject": "subject", "coverage": "subject", "identifier": "identifier",
    "description": "notes", "source": "notes", "relation": "notes",
}  # fmt: skip

# As a field: the description, and the page's text too.
ANYWHERE = "anywhere"

MOST_WORDS = 48
SHORTEST_PREFIX = 3
TRUNCATION = "*"

_MESSAGES: dict[Reason, str] = {
    "date": '"{}" is no date; try 2003, 2003-02-05 or a range such as 1990..2000',
    "no-words": '"{}" has no letters or digits to search for; try a word',
    "too-long": f"the query is too long; keep to {MOST_WORDS} words",
    "short-prefix": f'"{{}}" would match too many words; give {SHORTEST_PREFIX} letters or more before the *',
    "unknown-field": '"{}" is nothing that can be searched or narrowed by; leave it out',
}


class QueryError(HarvesterError):
    def __init__(self, reason: Reason, text: str = "") -> None:
        self.reason = reason
        self.text = text[:80]
        super().__init__(_MESSAGES[reason].format(self.text))


@dataclass(frozen=True)
class Words:
    """Folded words that must all be in one field or, with none, in the description. A final * truncates."""

    field: str | None
    words: tuple[str, ...]
    is_phrase: bool = False
    """Side by side and in exactly these forms, rather than in any place and form."""


@dataclass(frozen=True)
class Marked:
    """The records that bear any of these marks."""

    marks: tuple[str, ...]
    chosen: tuple[str, str] | None = None
    """The facet and the value, when the mark stands for one."""


@dataclass(frozen=True)
class AllOf:
    """With nothing in it, every record."""

    clauses: tuple["Clause", ...] = ()
    but_not: tuple["Clause", ...] = ()


@dataclass(frozen=True)
class AnyOf:
    clauses: tuple["Clause", ...]


Clause = Words | Marked | AllOf | AnyOf


def leaves(clause: Clause, *, unwanted_too: bool = False) -> Iterator[Words | Marked]:
    if isinstance(clause, Words | Marked):
        yield clause
        return
    unwanted = clause.but_not if unwanted_too and isinstance(clause, AllOf) else ()
    for inner in (*clause.clauses, *unwanted):
        yield from leaves(inner, unwanted_too=unwanted_too)


def wanted_words(clause: Clause) -> list[Words]:
    return [leaf for leaf in leaves(clause) if isinstance(leaf, Words)]


def with_words(clause: Clause, change: Callable[[Words], Clause]) -> Clause:
    """With each of the wanted words changed. The unwanted stay as they are."""
    match clause:
        case Words():
            return change(clause)
        case AllOf():
            return AllOf(tuple(with_words(inner, change) for inner in clause.clauses), clause.but_not)
        case AnyOf():
            return AnyOf(tuple(with_words(inner, change) for inner in clause.clauses))
    return clause


def check_size(clause: Clause) -> None:
    parts = leaves(clause, unwanted_too=True)
    if sum(len(leaf.words) if isinstance(leaf, Words) else 1 for leaf in parts) > MOST_WORDS:
        raise QueryError("too-long")
