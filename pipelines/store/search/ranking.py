"""Ranking in steps: each step is a narrower query, and only as many are run as it takes to fill the page.

FTS5's bm25 would score every match of a common word, and would favour a word's rarest inflected form.
"""

from collections.abc import Iterator
from dataclasses import replace

from pipelines.store.search.clauses import ANYWHERE, AnyOf, Clause, Words, wanted_words, with_words
from pipelines.store.search.expressions import telling
from pipelines.store.search.terms import titled

_HEADINGS = "title author subject contributor publisher"


def steps(typed: Clause, clause: Clause) -> Iterator[Clause]:
    """What the best matches have, then the next best, and so on. `clause` is `typed` or a wider reading."""
    wanted = wanted_words(typed)
    chief = [found for found in wanted if found.field in (None, "title")] or wanted[:1]
    if not chief:
        return
    field = chief[0].field or "title"
    words = tuple(word for found in chief for word in found.words)
    if field == "title":
        yield titled(" ".join(words))
    yield Words(field, words, is_phrase=True)
    if field == "title":
        yield Words(field, words)
    if any(found.field is None for found in chief):
        yield Words(_HEADINGS, words)
        described = _within(clause, None)
        if described != typed:
            yield _within(clause, _HEADINGS)
        if len(telling(words)) > 1:
            yield Words(None, words, is_phrase=True)
            yield AnyOf(tuple(Words(field, (word,)) for word in telling(words)))
        if clause != described:
            yield described
    elif clause != typed:
        yield typed


def _within(clause: Clause, field: str | None) -> Clause:
    return with_words(clause, lambda found: replace(found, field=field) if found.field == ANYWHERE else found)
