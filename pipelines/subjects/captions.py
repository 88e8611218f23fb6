"""How near a text is to each division's description: all there is to go by before anything is taught."""

import hashlib
from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array
from scipy.special import logsumexp

from mappings.classification import Class, Scheme
from pipelines.subjects import terms
from pipelines.subjects.encoder import Encoder

_WEIGHT_OF_WORDS = 0.4
# Several fitting phrases of a division count for more than its one best.
_SHARPNESS = 10


class Captions:
    def __init__(self, scheme: Scheme, encoder: Encoder) -> None:
        self.scheme = scheme
        described = list(_described(scheme))
        phrases = [(one, phrase) for one in described for phrase in (*one.captions.values(), *one.topics)]
        self._numbers = [one.number for one, _ in phrases]
        self._described = [one.number for one in described]
        self.divisions = np.array([scheme.division(number) for number in self._numbers], str)
        """One for each phrase, as are the vectors and the counts."""
        texts = [phrase for _, phrase in phrases]
        self.digest = hashlib.sha256("\n".join(self._numbers + texts).encode()).hexdigest()[:16]
        self.vectors = encoder.encode_cached(texts, self.digest)
        self.counts = terms.counted(list(map(terms.terms_of, texts)))
        self._rarity = terms.rarities(self.counts)
        self._words = terms.weighted(self.counts, self._rarity).T.tocsr()
        self._places = {
            name: np.flatnonzero(self.divisions == name) for name in map(str, set(self.divisions))
        }

    def likeness(self, vectors: np.ndarray, counts: csr_array) -> np.ndarray:
        """Of each text to each phrase."""
        by_words = (terms.weighted(counts, self._rarity) @ self._words).toarray()
        return np.asarray(vectors @ self.vectors.T + _WEIGHT_OF_WORDS * by_words)

    def by_division(self, likeness: np.ndarray) -> dict[str, np.ndarray]:
        return {
            name: logsumexp(likeness[:, places] * _SHARPNESS, axis=1) / _SHARPNESS
            for name, places in self._places.items()
        }

    def number(self, division: str, likeness: np.ndarray) -> str | None:
        """The broadest described class of the division that holds the text's best phrase: 62, but 004."""
        if (places := self._places.get(division)) is None:
            return None
        best = self._numbers[places[likeness[places].argmax()]]
        above = (
            one for one in self._described if best.startswith(one) and self.scheme.division(one) == division
        )
        return min(above, key=len)


def _described(scheme: Scheme) -> Iterator[Class]:
    """A class that only gathers others, such as `Social sciences`, would draw everything to itself."""
    following = [one.number for one in scheme.classes[1:]]
    for one, after in zip(scheme.classes, [*following, ""], strict=False):
        if scheme.division(one.number) and (one.topics or not after.startswith(one.number)):
            yield one
