"""A linear model of the divisions, over a text's words and its vector together."""

import io
import random
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain, islice, zip_longest

import numpy as np
from scipy import sparse

from pipelines.store.examples import StoredExample
from pipelines.subjects import terms
from pipelines.subjects.captions import Captions

# These two bound the memory of training. The examples left out still vote as neighbours.
_MOST_EXAMPLES = 8_000
_MOST_TERMS = 50_000
_WEIGHT_OF_VECTORS = 0.7
_WEIGHT_OF_PHRASES = 0.5
_UNSEEN_DIVISION = -1.5


class Classifier:
    def __init__(self, arrays: bytes) -> None:
        with np.load(io.BytesIO(arrays)) as stored:
            self._divisions = {name: at for at, name in enumerate(stored["divisions"].tolist())}
            self._terms, self._biases = stored["terms"], stored["biases"]
            self._weights = np.ascontiguousarray(stored["weights"].T, np.float32)
            self._rarity = np.zeros(terms.WIDTH, np.float32)
            self._rarity[self._terms] = stored["rarity"]

    def margins(self, vectors: np.ndarray, counts: sparse.csr_array) -> list[Mapping[str, float]]:
        """For each text and division: about -1 for one that it is not in, and 1 for one that it is in."""
        found = _features(vectors, counts, self._rarity, self._terms) @ self._weights + self._biases
        return [
            defaultdict(lambda: _UNSEEN_DIVISION, zip(self._divisions, row.tolist(), strict=True))
            for row in found
        ]


def sample(divisions: Mapping[int, set[str]]) -> list[int]:
    """The numbers of the examples to train on. Rare divisions keep all theirs."""
    by_division = defaultdict(list)
    for number in random.Random(0).sample(sorted(divisions), len(divisions)):
        by_division[min(divisions[number])].append(number)
    in_turn = filter(None, chain.from_iterable(zip_longest(*by_division.values())))
    return list(islice(in_turn, _MOST_EXAMPLES))


def train(examples: Iterable[StoredExample], divisions: Mapping[int, set[str]], captions: Captions) -> bytes:
    """Gives what `Classifier` takes. The scheme's own phrases stand in for divisions without examples."""
    from sklearn.svm import LinearSVC

    rows = [(one, division) for one in examples for division in sorted(divisions[one.n])]
    labels = [*(division for _, division in rows), *captions.divisions.tolist()]
    vectors = np.vstack(
        [*(np.frombuffer(one.vector, "<f2") for one, _ in rows), *captions.vectors], dtype="f4"
    )
    counts = terms.counted([np.frombuffer(one.terms, "<u4") for one, _ in rows])
    counts = sparse.vstack([counts, captions.counts], "csr")
    rarity = terms.rarities(counts)
    used = np.unique(counts.indices)
    kept = np.sort(used[np.argsort(rarity[used], kind="stable")[:_MOST_TERMS]])
    rarity[np.setdiff1d(np.arange(terms.WIDTH), kept)] = 0
    shares = [1.0] * len(rows) + [_WEIGHT_OF_PHRASES] * len(captions.divisions)
    model = LinearSVC(C=0.5, tol=0.01, dual=True, random_state=0)
    model.fit(_features(vectors, counts, rarity, kept), labels, shares)
    weights, biases = model.coef_, model.intercept_
    if len(model.classes_) == 2:
        weights, biases = np.vstack([-weights, weights]), np.hstack([-biases, biases])
    arrays, weights = io.BytesIO(), weights.astype(np.float16)
    np.savez(
        arrays, divisions=model.classes_, terms=kept, rarity=rarity[kept], weights=weights, biases=biases
    )
    return arrays.getvalue()


def _features(
    vectors: np.ndarray, counts: sparse.csr_array, rarity: np.ndarray, kept: np.ndarray
) -> sparse.csr_array:
    words = terms.weighted(counts, rarity)[:, kept]
    return sparse.hstack([words, sparse.csr_array(_WEIGHT_OF_VECTORS * vectors)], "csr")
