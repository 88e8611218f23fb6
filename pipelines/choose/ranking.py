"""Ranking rival values by named evidence, whose weights are the tables in `weights/`.

A candidate scores the points of its place on the page, and those of each sign that it shows. A blank scores
none, and ten points double the odds: so a value's confidence falls as its rivals come near.
A table's `[caution]` lists signs that change no rank, but leave only a share of the confidence.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cache
from math import prod
from operator import itemgetter
from typing import NamedTuple

from mappings.model import Statement
from mappings.tables import Table, packaged_table
from pipelines.choose.trust import rules
from pipelines.choose.wording import key_of

Signs = Mapping[str, float]
"""What speaks for or against a candidate, by its name in the table: true or false, or how many times."""

_DOUBLING = 10
_MOST_POINTS = 1000
_MOST_AGREEING = 2
_RUNNERS_UP = 3
_LEAST_CONFIDENCE = 0.01
_RUNNER_UP_POINTS = -20
"""A candidate with fewer is known to be something else, such as the site's name."""


class Ranked(NamedTuple):
    statements: tuple[Statement, ...]
    """One value, or a list that is taken or left as a whole."""
    points: float
    reasons: Signs
    """The signs that it showed."""


class Ranking(NamedTuple):
    ranked: list[Ranked]
    """The best first, each value once, and with its confidence."""

    @property
    def winner(self) -> list[Statement]:
        """Empty where a blank is likelier to be right."""
        return list(self.ranked[0].statements) if self.ranked and self.ranked[0].points > 0 else []

    @property
    def runners_up(self) -> list[Statement]:
        others = self.ranked[bool(self.winner) :][:_RUNNERS_UP]
        return [found for one in others if one.points > _RUNNER_UP_POINTS for found in one.statements]


def _words(found: Statement) -> Hashable:
    return key_of(found.value)


def rank(
    name: str,
    candidates: Iterable[Statement],
    signs: Callable[[Statement], Signs],
    key: Callable[[Statement], Hashable] = _words,
) -> Ranking:
    """Ranks single values by `weights/NAME.toml`. Those of one `key` agree; of equals, the first wins."""
    return rank_lists(name, ([one] for one in candidates), lambda one: signs(one[0]), lambda one: key(one[0]))


def rank_lists(
    name: str,
    candidates: Iterable[Sequence[Statement]],
    signs: Callable[[Sequence[Statement]], Signs],
    key: Callable[[Sequence[Statement]], Hashable],
) -> Ranking:
    """As `rank`, for lists such as the authors that each origin gives."""
    alike: dict[Hashable, list[tuple[int, Sequence[Statement]]]] = {}
    for order, candidate in enumerate(filter(None, candidates)):
        alike.setdefault(key(candidate), []).append((order, candidate))
    best = [_best_of(name, group, signs) for group in alike.values()]
    best.sort(key=lambda pair: (-pair[1].points, pair[0]))
    total = 1 + sum(_odds(one) for _, one in best)
    return Ranking([_with_confidence(one, _odds(one) / total, weights(name)) for _, one in best])


def points(name: str, signs: Signs) -> float:
    """What the signs add up to, for a decision that needs no confidence."""
    table = _points_by_sign(name)
    return sum(table[sign] * times for sign, times in signs.items() if times)


def place_points(name: str, found: Statement) -> float:
    places: dict[str, float] = weights(name)["place"]
    return places.get(f"{found.origin} {found.tag}", places.get(found.origin, places["other"]))


@cache
def weights(name: str) -> Table:
    return packaged_table("pipelines.choose", f"weights/{name}")


@cache
def _points_by_sign(name: str) -> dict[str, float]:
    return dict.fromkeys(weights(name).get("caution", ()), 0.0) | dict(weights(name)["sign"])


def witness(found: Statement) -> str:
    """Origins that one program fills from one field are one witness, however many of them agree."""
    return str(rules()["witness"].get(found.origin, found.origin))


def _best_of(
    name: str, group: list[tuple[int, Sequence[Statement]]], signs: Callable[[Sequence[Statement]], Signs]
) -> tuple[int, Ranked]:
    """Of candidates that agree, the one with the most points, and its place in the order given."""
    agreeing = min(len({witness(one[0]) for _, one in group}) - 1, _MOST_AGREEING) if len(group) > 1 else 0
    weighed = []
    for order, candidate in group:
        reasons = dict(filter(itemgetter(1), (("agreement", agreeing), *signs(candidate).items())))
        total = place_points(name, candidate[0]) + points(name, reasons)
        weighed.append((order, Ranked(tuple(candidate), total, reasons)))
    return max(weighed, key=lambda pair: pair[1].points)


def _odds(one: Ranked) -> float:
    return float(2 ** (min(one.points, _MOST_POINTS) / _DOUBLING))


def _with_confidence(one: Ranked, share: float, table: Table) -> Ranked:
    share *= prod(kept for sign, kept in table.get("caution", {}).items() if sign in one.reasons)
    confidence = max(round(share, 2), _LEAST_CONFIDENCE)
    is_guess = confidence < table["doubt_below"]
    statements = tuple(found._replace(confidence=confidence, guess=is_guess) for found in one.statements)
    return one._replace(statements=statements)
