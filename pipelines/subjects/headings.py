"""Ranking the library's own headings for a text."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array
from scipy.special import expit

from pipelines.subjects import CLASS_SCHEMES, Subject, Suggestion, terms
from pipelines.subjects.neighbours import Neighbour, Neighbours, similar

MOST_HEADINGS = 5

_LEAST_VOTE = 0.01
# Of the neighbours' votes, and of the heading's own likeness to the text in meaning and in words.
_WEIGHTS = (1.0, 4.7, 7.0)
_BIAS = -3.0
_LEAST_SCORE = 0.07


class Headings:
    def __init__(self) -> None:
        self._places: dict[Subject, int] = {}
        self._headings: list[Subject] = []
        self._terms: list[np.ndarray] = []
        self._is_used = np.empty(0, bool)
        self._matrix = np.empty((0, 0), np.float32)

    def catch_up(self, neighbours: Neighbours, scheme: str, vector_of: Callable[[str], np.ndarray]) -> None:
        used = {
            subject
            for one in neighbours.current
            for subject in one.subjects
            if subject[0] not in CLASS_SCHEMES and subject[0] != scheme
        }
        new = sorted(used - self._places.keys(), key=lambda subject: (subject[1], subject[0] or ""))
        if new:
            self._places.update((subject, at) for at, subject in enumerate(new, len(self._headings)))
            self._headings += new
            self._terms += (terms.terms_of(value) for _, value in new)
            added = np.array([vector_of(value) for _, value in new], np.float32)
            self._matrix = np.vstack([self._matrix, added]) if len(self._matrix) else added
        self._is_used = np.array([subject in used for subject in self._headings], bool)
        self._rarity = neighbours.rarity
        self._words = terms.weighted(terms.counted(self._terms), self._rarity).T.tocsr()

    def suggest(
        self, vectors: np.ndarray, counts: csr_array, neighbours: list[list[Neighbour]]
    ) -> list[list[Suggestion]]:
        if not self._is_used.any():
            return [[] for _ in neighbours]
        by_words = (terms.weighted(counts, self._rarity) @ self._words).toarray()
        own = _BIAS + _WEIGHTS[1] * (vectors @ self._matrix.T) + _WEIGHTS[2] * by_words
        own[:, ~self._is_used] = -np.inf
        return [self._best(row, near) for row, near in zip(own, neighbours, strict=True)]

    def _best(self, own: np.ndarray, neighbours: list[Neighbour]) -> list[Suggestion]:
        voters = defaultdict(list)
        votes = np.full(len(own), _LEAST_VOTE)
        for one in neighbours:
            for at in (self._places[subject] for subject in one.taught.subjects if subject in self._places):
                voters[at].append(one)
                votes[at] += one.vote
        scores = expit(own + _WEIGHTS[0] * np.log(votes))
        likely = np.flatnonzero(scores >= _LEAST_SCORE)
        return [
            Suggestion(scheme, value, round(float(scores[at]), 3), similar(voters[at]))
            for at in likely[np.argsort(-scores[likely], kind="stable")[:MOST_HEADINGS]].tolist()
            for scheme, value in [self._headings[at]]
        ]
