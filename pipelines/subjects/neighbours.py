"""The examples that are most like a text. A new one counts at once, since nothing is trained here."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from mappings.classification import Scheme
from pipelines.store import examples
from pipelines.store.connection import Store
from pipelines.store.examples import StoredExample
from pipelines.subjects import Example, Subject, terms

_NEIGHBOURS = 30
_SHARPNESS = 10
# Likeness is the sum of two cosines. Examples less alike than this leave most of the vote uncast.
_UNRELATED = 0.5
_MOST_RECENT = 1000
_WIDENED_AT_ONCE = 2000


class Taught(NamedTuple):
    n: int
    example: Example
    subjects: list[Subject]

    def divisions(self, scheme: Scheme) -> set[str]:
        return {scheme.division(value) for name, value in self.subjects if name == scheme.name} - {""}


class Neighbour(NamedTuple):
    taught: Taught
    vote: float
    """A text's neighbours have less than 1 between them."""
    likeness: float


class Shelf:
    """Examples as matrices, a row each."""

    def __init__(self, stored: Iterable[StoredExample], rarity: np.ndarray | None = None) -> None:
        self.taught: list[Taught] = []
        vectors, texts = bytearray(), []
        for one in stored:
            self.taught.append(Taught(one.n, Example(one.title, one.record_id), one.subjects))
            vectors += one.vector
            texts.append(np.frombuffer(one.terms, "<u4"))
        counts = terms.counted(texts)
        del texts
        self.rarity = terms.rarities(counts) if rarity is None else rarity
        self._words = terms.postings(counts, self.rarity)
        del counts
        size = len(self.taught)
        self.vectors = np.frombuffer(vectors, "<f2").reshape(size, -1 if size else 0)
        self.numbers = np.array([one.n for one in self.taught], int)

    def likeness(self, vectors: np.ndarray, words: csr_array) -> np.ndarray:
        if not self.taught:
            return np.empty((len(vectors), 0), np.float32)
        likeness: np.ndarray = (words @ self._words).toarray()
        # Widened a part at a time, since all of them would take twice the memory.
        for start in range(0, len(self.taught), _WIDENED_AT_ONCE):
            part = slice(start, start + _WIDENED_AT_ONCE)
            likeness[:, part] += vectors @ self.vectors[part].astype(np.float32).T
        return likeness


class Neighbours:
    """Recent examples have a small shelf of their own, so that one more does not rebuild the large one."""

    def __init__(self) -> None:
        self.numbers: set[int] = set()
        self.taught: list[Taught] = []
        self._main = self._recent = Shelf(())
        self._is_gone = np.empty(0, bool)

    @property
    def rarity(self) -> np.ndarray:
        return self._main.rarity

    @property
    def current(self) -> Iterator[Taught]:
        return (one for one in self.taught if one.n in self.numbers)

    def catch_up(self, store: Store) -> bool:
        """Returns whether the examples have changed."""
        if (numbers := examples.numbers(store)) == self.numbers:
            return False
        recent = numbers - set(self._main.numbers.tolist())
        if len(recent) > _MOST_RECENT or len(numbers) <= _MOST_RECENT:
            self._main = Shelf(())
            self._main, recent = Shelf(examples.by_numbers(store, numbers)), set()
        self._recent = Shelf(examples.by_numbers(store, recent), self.rarity)
        self.numbers, self.taught = numbers, self._main.taught + self._recent.taught
        self._is_gone = np.array([one.n not in numbers for one in self.taught], bool)
        return True

    def nearest(self, vectors: np.ndarray, counts: csr_array, own: list[str | None]) -> list[list[Neighbour]]:
        """For each text, the best first. `own` has its record's id, since no record is its own example."""
        words = terms.weighted(counts, self.rarity)
        likeness = np.hstack([shelf.likeness(vectors, words) for shelf in (self._main, self._recent)])
        likeness[:, self._is_gone] = -np.inf
        return [self._voters(row, record_id) for row, record_id in zip(likeness, own, strict=True)]

    def _voters(self, likeness: np.ndarray, own: str | None) -> list[Neighbour]:
        near = np.argpartition(-likeness, min(_NEIGHBOURS, len(likeness) - 1)) if len(likeness) else ()
        places = [
            at
            for at in sorted(near[:_NEIGHBOURS], key=lambda at: (-likeness[at], at))
            if not self._is_gone[at] and (own is None or self.taught[at].example.record_id != own)
        ]
        weights = np.exp(_SHARPNESS * (likeness[places] - _UNRELATED))
        votes = weights / (1 + weights.sum())
        return [
            Neighbour(self.taught[at], float(vote), float(likeness[at]))
            for at, vote in zip(places, votes, strict=True)
        ]


def similar(voters: Iterable[Neighbour], most: int = 3) -> tuple[Example, ...]:
    """Those worth showing as the reason for a suggestion."""
    alike = (one.taught.example for one in voters if one.likeness > _UNRELATED)
    return tuple(dict.fromkeys(alike))[:most]
