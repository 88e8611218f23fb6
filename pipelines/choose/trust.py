"""Which origins are believed before which."""

from collections.abc import Callable, Hashable, Iterable
from functools import cache

from mappings.model import Statement
from mappings.tables import Table, packaged_table


@cache
def rules() -> Table:
    return packaged_table("pipelines.choose", "rules")


@cache
def rank(origin: str) -> int:
    """Lower is more trusted. An origin that the table lacks stands with Dublin Core."""
    return next((place for place, equals in enumerate(rules()["trust"]) if origin in equals), 1)


def by_trust(statements: Iterable[Statement]) -> list[Statement]:
    return sorted(statements, key=lambda found: rank(found.origin))


def by_origin(statements: Iterable[Statement]) -> list[list[Statement]]:
    """What each origin says, the most trusted first."""
    groups: dict[str, list[Statement]] = {}
    for found in by_trust(statements):
        groups.setdefault(found.origin, []).append(found)
    return list(groups.values())


def is_of_item(found: Statement) -> bool:
    return found.origin in rules()["item_origins"]


def is_bibliographic(found: Statement) -> bool:
    """Whether the value was written for catalogues, rather than for search engines or for the eye."""
    return rank(found.origin) < rank("json-ld")


def best_origin(statements: Iterable[Statement]) -> list[Statement]:
    return next(iter(by_origin(statements)), [])


def best_of_each(statements: Iterable[Statement], kind: Callable[[Statement], Hashable]) -> list[Statement]:
    """For each kind of value, what the most trusted origin that has that kind says."""
    origins: dict[Hashable, str] = {}
    return [one for one in by_trust(statements) if origins.setdefault(kind(one), one.origin) == one.origin]


def distinct(statements: Iterable[Statement], key: Callable[[Statement], Hashable]) -> list[Statement]:
    """The first statement of each key."""
    firsts: dict[Hashable, Statement] = {}
    for found in statements:
        firsts.setdefault(key(found), found)
    return list(firsts.values())
