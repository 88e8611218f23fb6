"""The other names of a body, by which a search finds its resources."""

from functools import lru_cache

from mappings.authority.record import HEADING, PARALLEL, RELATED, VARIANT
from pipelines.store.authorities.file import read_fields
from pipelines.store.connection import Store

# A link counts from both ends, since often only one of the two records has it.
_NEIGHBOURS = """
    SELECT relation, target FROM authorities JOIN authority_links ON authority = n
    WHERE id = ?1 AND relation IN ('earlier', 'later', 'related', 'parallel')
    UNION ALL
    SELECT CASE relation WHEN 'earlier' THEN 'later' WHEN 'later' THEN 'earlier' ELSE relation END, id
    FROM authority_links JOIN authorities ON n = authority
    WHERE target = ?1 AND relation IN ('earlier', 'later', 'related', 'parallel')
"""


def kin_of(store: Store, authority_id: str) -> list[str]:
    """The id, those of the records linked with it, and of all its earlier and later names.

    A line of names is followed one way at a time, so two bodies that merged are no kin of each other.
    """
    steps = store.execute(_NEIGHBOURS, [authority_id]).fetchall()
    seen = set(map(tuple, steps))
    while steps:
        direction, body = steps.pop()
        if direction in ("earlier", "later"):
            further = {tuple(step) for step in store.execute(_NEIGHBOURS, [body]) if step[0] == direction}
            steps += further - seen
            seen |= further
    return [authority_id, *sorted({body for _, body in seen} - {authority_id})]


def search_names(store: Store, authority_id: str) -> list[str]:
    """The heading, and its variant, abbreviated, parallel, earlier and later names."""
    names: dict[str, None] = {}
    for body in kin_of(store, authority_id):
        if fields := store.value("SELECT fields FROM authorities WHERE id = ?", [body]):
            names |= dict.fromkeys(_names(fields, with_related=body == authority_id))
    return list(names)


@lru_cache(maxsize=1024)
def _names(fields: str, with_related: bool) -> tuple[str, ...]:
    authority = read_fields(fields)
    names = authority.names(HEADING, VARIANT, PARALLEL)
    if with_related:
        names += [name for name in authority.names(RELATED) if name.relation not in ("g", "h")]
    return tuple(form for name in names for form in (name.display, *name.other_forms))
