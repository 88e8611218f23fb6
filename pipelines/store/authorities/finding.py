"""Finding authority records by words and by likeness. What is found here is never linked unasked."""

import re
from typing import NamedTuple

from mappings.authority.keys import name_key
from mappings.model import Heading
from pipelines.store.authorities.file import heading_of
from pipelines.store.authorities.matching import headings_by_key, read_heading
from pipelines.store.connection import Store

EXACT = 100
_LEAST_SCORE = 70
_MOST_WORDS = 24
# The length of the prefixes that authority_words keeps an index of. It also cuts off most endings.
_STEM = 5
_CANDIDATES = 30
_TELLING_STEMS = 4
_WORD = re.compile(r"\w+")


class Suggestion(NamedTuple):
    heading: Heading
    score: int
    """100 for a name of that record, and less the more it differs from the nearest."""


def search(store: Store, text: str, limit: int = 20) -> list[Heading]:
    """The record with this id, those with this name, then those with words that begin as these do."""
    key = name_key(text)
    by_id = heading_of(store, text.strip())
    found = [*([by_id] if by_id else []), *headings_by_key(store, [key]).get(key, [])]
    if query := " ".join(map(_beginning, _words(key))):
        texts = store.column(
            "SELECT heading FROM authority_words JOIN authorities ON n = authority_words.rowid"
            " WHERE authority_words MATCH ? ORDER BY key NOT LIKE ? || '%', length(key), key LIMIT ?",
            [query, key[:100], limit],
        )
        found += map(read_heading, texts)
    return list(dict.fromkeys(found))[:limit]


def suggestions(store: Store, name: str, limit: int = 3) -> list[Suggestion]:
    """The records that a name may belong to, the likeliest first."""
    key = name_key(name)
    scores = dict.fromkeys(headings_by_key(store, [key]).get(key, []), EXACT)
    for number, text in _candidates(store, key):
        names = store.column("SELECT key FROM authority_names WHERE authority = ?", [number])
        scores.setdefault(read_heading(text), max((_likeness(key, other) for other in names), default=0))
    likely = [Suggestion(heading, score) for heading, score in scores.items() if score >= _LEAST_SCORE]
    return sorted(likely, key=lambda one: (-one.score, one.heading.display))[:limit]


def _candidates(store: Store, key: str) -> list[tuple[int, str]]:
    """The records that share most of the name's rarest words."""
    stems = {_beginning(word[:_STEM]) if len(word) >= _STEM else f'"{word}"' for word in _words(key)}
    count = "SELECT count(*) FROM authority_words WHERE authority_words MATCH ?"
    known = sorted((records, stem) for stem in stems if (records := store.value(count, [stem])))
    if not known:
        return []
    rows = store.execute(
        "SELECT n, heading FROM authorities WHERE n IN (SELECT rowid FROM authority_words"
        f" WHERE authority_words MATCH ? ORDER BY rank LIMIT {_CANDIDATES})",
        [" OR ".join(stem for _, stem in known[:_TELLING_STEMS])],
    )
    return [(number, text) for number, text in rows]


def _words(key: str) -> list[str]:
    return _WORD.findall(key)[:_MOST_WORDS]


def _beginning(word: str) -> str:
    return f'"{word}"' if word.isdigit() else f'"{word}"*'


def _likeness(key: str, other: str) -> int:
    from rapidfuzz import fuzz

    score = max(fuzz.ratio(key, other), fuzz.token_sort_ratio(key, other))
    # A name with its last words left off, or its parent body put first; one word in common says too little.
    if min(key.count(" "), other.count(" ")) >= 2 and (key in other or other in key):
        score = max(score, 85)
    return min(EXACT - 1, round(score))
