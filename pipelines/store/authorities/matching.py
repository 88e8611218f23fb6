"""Exact look-ups in the authority file. These run for every page, so each is one indexed query."""

from collections.abc import Collection
from functools import lru_cache

from mappings.authority.keys import sites_around
from mappings.model import Heading
from pipelines.store.connection import Store, read_json

# Well under the least number of parameters that any SQLite allows.
_KEYS_AT_ONCE = 500


def headings_by_key(store: Store, keys: Collection[str]) -> dict[str, list[Heading]]:
    """The headings that each key fits. A parallel name yields to its own record, if the file has that."""
    found: dict[str, list[tuple[Heading, str]]] = {}
    wanted = list(keys)
    for start in range(0, len(wanted), _KEYS_AT_ONCE):
        some = wanted[start : start + _KEYS_AT_ONCE]
        for key, heading, owner in store.execute(
            "SELECT names.key, heading, owner FROM authority_names AS names JOIN authorities ON n = authority"
            f" WHERE names.key IN ({_marks(some)})",
            some,
        ):
            found.setdefault(key, []).append((read_heading(heading), owner))
    return {key: _without_yielding(fits) for key, fits in found.items()}


def heading_of_site(store: Store, url: str) -> Heading | None:
    """The body whose site most closely holds the page, unless two claim that site."""
    keys = sites_around(url)[-_KEYS_AT_ONCE:]
    claims = store.execute(
        "SELECT length(sites.key), heading FROM authority_sites AS sites JOIN authorities ON n = authority"
        f" WHERE sites.key IN ({_marks(keys)}) ORDER BY 1 DESC LIMIT 2",
        keys,
    ).fetchall()
    if not claims or (len(claims) == 2 and claims[0][0] == claims[1][0]):
        return None
    return read_heading(claims[0][1])


@lru_cache(maxsize=1024)
def read_heading(text: str) -> Heading:
    authority_id, display, subfields, *rest = read_json(text)
    return Heading(authority_id, display, tuple(map(tuple, subfields)), *rest)


def _without_yielding(fits: list[tuple[Heading, str]]) -> list[Heading]:
    owners = {heading.id for heading, owner in fits if not owner}
    return [heading for heading, owner in fits if owner not in owners]


def _marks(values: Collection[str]) -> str:
    return ",".join("?" * len(values))
