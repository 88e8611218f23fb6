"""Link health: what an address last answered, and when that withdraws or restores its record."""

from collections.abc import Collection, Iterator
from datetime import datetime
from typing import NamedTuple

from pipelines.store import captures, records
from pipelines.store.connection import Store, timestamp, to_json
from pipelines.visit import Verdict


class Health(NamedTuple):
    address: str
    verdict: Verdict
    reason: str
    checked: datetime
    answered: datetime | None
    """When the page was last there."""
    misses: int


class Unchecked(NamedTuple):
    address: str
    site: str
    source: str
    """The URL or path from which the address was learnt."""
    source_name: str | None


def health_of(store: Store, record_id: str) -> Health | None:
    """The health of the address that speaks for a record. None if it has never been checked."""
    held = captures.held_by_record(store, records.number_of(store, record_id))
    query = "SELECT link_health.* FROM captures JOIN link_health USING (address) WHERE n = ?"
    if not (held and (row := store.execute(query, [held[0].n]).fetchone())):
        return None
    checked = datetime.fromisoformat(row["checked"])
    answered = row["answered"] and datetime.fromisoformat(row["answered"])
    return Health(row["address"], row["verdict"], row["reason"], checked, answered, row["misses"])


def unchecked(
    store: Store, source_names: Collection[str] | None, since: datetime | None
) -> Iterator[Unchecked]:
    """Addresses not checked or entered since then, and those in doubt that were not checked today."""
    rows = store.execute(
        "SELECT address, site, capture ->> '$.candidates.source', source_name"
        " FROM captures JOIN records ON records.n = record LEFT JOIN link_health USING (address)"
        " WHERE NOT retracted AND site != ''"
        " AND (:all OR source_name IN (SELECT value FROM json_each(:names)))"
        " AND (:since IS NULL OR coalesce(checked, entered) < :since"
        "      OR (link = 'unreachable' AND checked < date(:now)))"
        " ORDER BY link != 'unreachable', checked",
        {
            "all": source_names is None,
            "names": to_json(list(source_names or ())),
            "since": since and timestamp(since),
            "now": store.now(),
        },
    )
    return (Unchecked(*row) for row in rows)
