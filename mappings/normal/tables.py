"""The word lists of `data/`, each read when it is first needed."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any

_NOT_IN_KEY = re.compile(r"[\W_]+")


@cache
def table(name: str) -> dict[str, Any]:
    return tomllib.loads((files("mappings.normal") / "data" / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def word_set(name: str, key: str) -> frozenset[str]:
    """A list that the table writes as one string of words."""
    return frozenset(table(name)[key].split())


def spelling_key(text: str) -> str:
    """Equal for `isPartOf`, `IsPartOf` and `is part of`."""
    return _NOT_IN_KEY.sub("", text.casefold())


def by_spelling(rows: Mapping[str, str]) -> dict[str, str]:
    """An index of rows that give a term its other spellings, separated by commas."""
    return {
        key: term
        for term, spellings in rows.items()
        for spelling in (term, *spellings.split(","))
        if (key := spelling_key(spelling))
    }
