"""The parts of suggesting put together, and kept in step with what the store has to teach."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from threadpoolctl import ThreadpoolController

from pipelines.store import examples
from pipelines.store.connection import Store
from pipelines.store.schemes import scheme_of
from pipelines.subjects import CLASS_SCHEMES, Suggestion, classifier, terms
from pipelines.subjects.captions import Captions
from pipelines.subjects.classes import suggest_classes
from pipelines.subjects.classifier import Classifier
from pipelines.subjects.encoder import Encoder
from pipelines.subjects.headings import Headings
from pipelines.subjects.neighbours import Neighbours

_READ_AT_ONCE = 20
_FEWEST_TO_TRAIN = 50
_GROWTH_TO_RETRAIN = 0.1


class Suggester:
    """`scheme` is that of the classes. With none, it is DDC if the library's own records mostly have that."""

    def __init__(self, encoder: Encoder, scheme: str = "") -> None:
        self.encoder = encoder
        self._wanted = scheme
        self._scheme = scheme or "UDC"
        self._neighbours = Neighbours()
        self._headings = Headings()
        self._captions: Captions | None = None
        self._classifier: Classifier | None = None
        self._trained = ("", 0)
        self._threads = ThreadpoolController()

    @property
    def knowledge(self) -> str:
        """Differs whenever a text would get other suggestions."""
        numbers = self._neighbours.numbers
        return f"{self._captions and self._captions.digest} {self._trained} {len(numbers)} {sum(numbers)}"

    def read_examples(self, store: Store) -> Iterator[int]:
        """Has the model read the examples that are new, the latest first. Yields how many, batch by batch."""
        while batch := examples.unread(store, _READ_AT_ONCE):
            vectors = [self.encoder.encode(text) for _, text, _ in batch]
            values = {
                value for *_, subjects in batch for name, value in subjects if name not in CLASS_SCHEMES
            }
            new = {one: self.encoder.encode(one) for one in values if not examples.heading_vector(store, one)}
            with store.transaction():
                for (number, text, _), vector in zip(batch, vectors, strict=True):
                    examples.set_read(store, number, vector.tobytes(), terms.terms_of(text).tobytes())
                for heading, vector in new.items():
                    examples.put_heading_vector(store, heading, vector.tobytes())
            yield len(batch)

    def catch_up(self, store: Store | None) -> None:
        if store and self._neighbours.catch_up(store):
            self._scheme = self._wanted or self._usual_scheme()
            self._headings.catch_up(self._neighbours, self._scheme, partial(self._heading_vector, store))
        scheme = scheme_of(store, self._scheme)
        if self._captions is None or self._captions.scheme is not scheme:
            self._captions = Captions(scheme, self.encoder)
        if store and (trained := (scheme.name, examples.last_trained(store, scheme.name))) != self._trained:
            arrays = examples.classifier(store, scheme.name)
            self._classifier, self._trained = Classifier(arrays) if arrays else None, trained

    def train(self, store: Store, *, at_once: bool = False) -> None:
        """Unless told to, it waits until the examples have grown by a tenth."""
        self.catch_up(store)
        assert self._captions
        scheme = self._captions.scheme
        divisions = {one.n: found for one in self._neighbours.current if (found := one.divisions(scheme))}
        new = sum(number > self._trained[1] for number in divisions)
        if len(divisions) < _FEWEST_TO_TRAIN or new <= (
            0 if at_once else _GROWTH_TO_RETRAIN * len(divisions)
        ):
            return
        if len(set(self._captions.divisions).union(*divisions.values())) < 2:
            return
        # Training needs the memory that the examples take.
        self._neighbours, self._headings, self._classifier = Neighbours(), Headings(), None
        taught = examples.by_numbers(store, classifier.sample(divisions))
        arrays = classifier.train(taught, divisions, self._captions)
        examples.put_classifier(store, scheme.name, max(divisions), arrays)
        self.catch_up(store)

    def suggest(
        self, texts: Sequence[str], vectors: Sequence[np.ndarray], record_ids: list[str | None]
    ) -> list[list[Suggestion]]:
        """For each text its classes, then its headings, the best first. Call `catch_up` before."""
        assert self._captions
        matrix, counts = np.array(vectors, np.float32), terms.counted(list(map(terms.terms_of, texts)))
        # Further threads would mostly spin.
        with self._threads.limit(limits=1):
            near = self._neighbours.nearest(matrix, counts, record_ids)
            classes = suggest_classes(self._captions, self._classifier, matrix, counts, near)
            found = zip(texts, classes, self._headings.suggest(matrix, counts, near), strict=True)
            return [[*its_classes, *headings] if text else [] for text, its_classes, headings in found]

    def _usual_scheme(self) -> str:
        """A harvested page's number says nothing of the library's own practice."""
        learnt = (one for one in self._neighbours.current if one.example.record_id is None)
        counts = Counter(name for one in learnt for name in {name for name, _ in one.subjects})
        return "DDC" if counts["DDC"] > counts["UDC"] else "UDC"

    def _heading_vector(self, store: Store, heading: str) -> np.ndarray:
        stored = examples.heading_vector(store, heading)
        return np.frombuffer(stored, "<f2") if stored else self.encoder.encode(heading)
