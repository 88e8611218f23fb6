"""Ranking the divisions for a text, and going as deep in each as the examples bear."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.special import softmax

from mappings.classification import Scheme
from pipelines.subjects import Suggestion
from pipelines.subjects.captions import Captions
from pipelines.subjects.classifier import Classifier
from pipelines.subjects.neighbours import Neighbour, similar

MOST_CLASSES = 3

# The weights of descriptions, neighbours and the classifier. They are set so that a score is about the share
# of such suggestions that are right.
_UNTRAINED = (15, 4.5, 0)
_TRAINED = (1.5, 2.4, 4.5)
_UNDESCRIBED = 0.3
# A longer number needs this share of its division's votes, from two examples or from one very like the text.
_AGREEMENT = 0.75
_VERY_LIKE = 0.9


def suggest_classes(
    captions: Captions,
    classifier: Classifier | None,
    vectors: np.ndarray,
    counts: csr_array,
    neighbours: Sequence[list[Neighbour]],
) -> Iterator[list[Suggestion]]:
    scheme = captions.scheme
    likeness = captions.likeness(vectors, counts)
    described = captions.by_division(likeness)
    margins = classifier.margins(vectors, counts) if classifier else None
    for at, near in enumerate(neighbours):
        voters = _by_division(scheme, near)
        of_text = {division: float(values[at]) for division, values in described.items()}
        yield [
            Suggestion(
                scheme.name,
                _deepest(scheme, division, voters[division])
                or captions.number(division, likeness[at])
                or division.ljust(3 if scheme.name == "DDC" else 2, "0"),
                round(score, 3),
                similar(voters[division]),
            )
            for division, score in _ranked(of_text, voters, margins[at] if margins else None)
        ]


def _by_division(scheme: Scheme, neighbours: list[Neighbour]) -> dict[str, list[Neighbour]]:
    voters = defaultdict(list)
    for one in neighbours:
        for division in one.taught.divisions(scheme):
            voters[division].append(one)
    return voters


def _ranked(
    described: Mapping[str, float], voters: Mapping[str, list[Neighbour]], margins: Mapping[str, float] | None
) -> list[tuple[str, float]]:
    by_description, by_votes, by_margin = _TRAINED if margins else _UNTRAINED
    divisions = sorted({*described, *voters, *(margins or ())})
    evidence = [
        by_description * described.get(division, _UNDESCRIBED)
        + by_votes * sum(one.vote for one in voters.get(division, ()))
        + (by_margin * margins[division] if margins else 0)
        for division in divisions
    ]
    scores = softmax(evidence).tolist() if evidence else []
    return sorted(zip(divisions, scores, strict=True), key=lambda pair: -pair[1])[:MOST_CLASSES]


def _deepest(scheme: Scheme, division: str, voters: list[Neighbour]) -> str | None:
    backers = defaultdict(list)
    for one in voters:
        for number in {
            broader
            for name, notation in one.taught.subjects
            if name == scheme.name and scheme.division(notation) == division
            for broader in _at_and_above(scheme, notation)
        }:
            backers[number].append(one)
    needed = _AGREEMENT * sum(one.vote for one in voters)
    borne = (
        number
        for number, found in backers.items()
        if sum(one.vote for one in found) >= needed
        and (len(similar(found)) > 1 or found[0].likeness > _VERY_LIKE)
    )
    return max(borne, key=lambda number: (len(number), number), default=None)


def _at_and_above(scheme: Scheme, notation: str) -> Iterator[str]:
    """The notation, and the broader numbers down to three places. None ends in a point or a filling zero."""
    yield notation
    yield (main := scheme.main_number(notation))
    starts = (main[:length] for length in range(3, len(main)))
    yield from (start for start in starts if not ("." in start and start.endswith((".", "0"))))
