"""Ranking in steps: each step is a narrower query, and only as many are run as it takes to fill the page.

FTS5's bm25 would score every match of a common word, and would favour a word's rarest inflected form.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pipelines.store.search.clauses import (
    ANYWHERE,
    TRUNCATION,
    AllOf,
    AnyOf,
    Clause,
    Words,
    wanted_words,
    with_words,
)
from pipelines.store.search.expressions import telling
from pipelines.store.search.terms import titled

_HEADINGS = "title author subject contributor publisher"


class Step(NamedTuple):
    clause: Clause
    is_rare: bool = False
    """Whether it is cheap however long the list is."""


def steps(typed: Clause, clause: Clause) -> list[Step]:
    """The best matches, then the next best, and so on. `clause` is `typed` or a wider reading of it."""
    return list(dict.fromkeys(_steps(typed, clause)))


def _steps(typed: Clause, clause: Clause) -> Iterator[Step]:
    """None of them reads the postings of the pages' text, which are most of the index."""
    wanted = wanted_words(typed)
    chief = [found for found in wanted if found.field in (None, "title")] or wanted[:1]
    if not chief:
        return
    field = chief[0].field or "title"
    words = tuple(word for found in chief for word in found.words)
    rest = _without(typed, chief)
    if field == "title" and not any(word.endswith(TRUNCATION) for word in words):
        yield Step(AllOf((titled(" ".join(words)), rest)), is_rare=True)
    yield Step(AllOf((Words(field, words, is_phrase=True), rest)))
    yield from (Step(_within(one, where)) for one in (typed, clause) for where in ("title", _HEADINGS))
    if any(found.field is None for found in chief) and len(telling(words)) > 1:
        rest = _without(typed, [found for found in chief if found.field is None])
        yield Step(AllOf((Words(None, words, is_phrase=True), rest)))
        yield Step(AllOf((AnyOf(tuple(Words(field, (word,)) for word in telling(words))), typed)))
    if (described := _within(clause, None)) != clause:
        yield Step(described)


def _without(clause: Clause, words: list[Words]) -> Clause:
    """What is left to ask once a phrase has these words. Each form of them would cost a lookup."""
    if isinstance(clause, AllOf):
        return AllOf(tuple(_without(part, words) for part in clause.clauses), clause.but_not)
    return AllOf() if clause in words else clause


def _within(clause: Clause, field: str | None) -> Clause:
    """With the words that may stand anywhere kept to this field."""
    return with_words(
        clause, lambda found: replace(found, field=field) if found.field in (None, ANYWHERE) else found
    )
