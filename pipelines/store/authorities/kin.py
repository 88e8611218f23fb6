"""The other names of a body, by which a search finds its resources."""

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
    texts = [
        store.value(
            "SELECT own_names || char(10) || iif(id = ?, kindred_names, '') FROM authorities WHERE id = ?",
            [authority_id, body],
        )
        for body in kin_of(store, authority_id)
    ]
    return list(dict.fromkeys(name for text in texts if text for name in text.split("\n") if name))
