"""Link health: what each address last answered."""

from collections.abc import Collection, Iterator
from datetime import datetime
from typing import NamedTuple

from pipelines.capture import Channel
from pipelines.fetch import Verdict
from pipelines.store import captures, records
from pipelines.store.connection import Store, timestamp, to_json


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
    channel: Channel


def health_of(store: Store, record_id: str) -> Health | None:
    """The health of the address that speaks for a record. None if it has never been checked."""
    held = captures.held_by_record(store, records.number_of(store, record_id))
    query = "SELECT link_health.* FROM captures JOIN link_health USING (address) WHERE n = ?"
    if not (held and (row := store.execute(query, [held[0].n]).fetchone())):
        return None
    checked = datetime.fromisoformat(row["checked"])
    answered = row["answered"] and datetime.fromisoformat(row["answered"])
    return Health(row["address"], row["verdict"], row["reason"], checked, answered, row["misses"])


def put(store: Store, address: str, verdict: Verdict, reason: str) -> None:
    store.execute(
        "INSERT INTO link_health (address, verdict, reason, checked, answered)"
        " VALUES (:address, :verdict, :reason, :now, iif(:ok, :now, NULL)) ON CONFLICT DO UPDATE SET"
        " verdict = :verdict, reason = :reason, checked = :now, answered = iif(:ok, :now, answered),"
        " misses = iif(:ok, 0, misses), missed_on = iif(:ok, NULL, missed_on)",
        {"address": address, "verdict": verdict, "reason": reason, "now": store.now(), "ok": verdict == "ok"},
    )


def note_site_up(store: Store, site: str) -> None:
    store.execute("INSERT OR REPLACE INTO site_health VALUES (?, ?)", [site, store.now()])


def note_miss(store: Store, crawl: int, address: str, site: str) -> None:
    """`site` is the one that said so, which for a DOI or a Handle is not the address's own."""
    store.execute("INSERT OR REPLACE INTO open_misses VALUES (?, ?, ?)", [crawl, address, site])


def count_misses(store: Store, crawl: int, began: str) -> list[tuple[str, int]]:
    """Adds today to the days missed, if the site answered in the run. Gives each address and its days."""
    rows = store.execute(
        "UPDATE link_health SET misses = misses + (missed_on IS NOT date(checked)), missed_on = date(checked)"
        " WHERE verdict = 'missing' AND address IN"
        " (SELECT address FROM open_misses JOIN site_health USING (site)"
        "  WHERE crawl = ? AND site_health.answered >= ?) RETURNING address, misses",
        [crawl, began],
    ).fetchall()
    store.execute("DELETE FROM open_misses WHERE crawl = ?", [crawl])
    return list(map(tuple, rows))


def unchecked(
    store: Store, source_names: Collection[str] | None, since: datetime | None
) -> Iterator[Unchecked]:
    """Addresses not checked or entered since then, and those in doubt that were not checked today."""
    rows = store.execute(
        "SELECT address, site, source, source_name, channel"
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
