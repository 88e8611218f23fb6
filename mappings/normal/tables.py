"""The word lists of `data/`, each read when it is first needed."""

from collections.abc import Mapping
from functools import cache

from mappings.letters import runs_of
from mappings.tables import tables_in

table = tables_in("mappings.normal", "data")


@cache
def word_set(name: str, key: str) -> frozenset[str]:
    """A list that the table writes as one string of words."""
    return frozenset(table(name)[key].split())


def spelling_key(text: str) -> str:
    """Equal for `isPartOf`, `IsPartOf` and `is part of`."""
    return "".join(runs_of(text.casefold()))


def by_spelling(rows: Mapping[str, str]) -> dict[str, str]:
    """An index of rows that give a term its other spellings, separated by commas."""
    return {
        key: term
        for term, spellings in rows.items()
        for spelling in (term, *spellings.split(","))
        if (key := spelling_key(spelling))
    }
