"""The names of countries, continents and some states."""

from functools import cache

from mappings.marc.tables import table


def is_jurisdiction(name: str) -> bool:
    return name.casefold() in _places()


@cache
def _places() -> frozenset[str]:
    from babel import Locale

    names = [name for language in ("en", "uk", "ru") for name in Locale(language).territories.values()]
    return frozenset(name.casefold() for name in (*names, *table("places")["names"]))
