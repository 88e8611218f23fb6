"""When the answers at an address withdraw or restore its record."""

from mappings.model import Status
from pipelines.catalogue import intake
from pipelines.store.connection import Store
from pipelines.store.frontier import Crawl
from pipelines.visit import Verdict

MISSES_TO_WITHDRAW = 3


def note(store: Store, address: str, verdict: Verdict, reason: str) -> bool:
    """Returns whether that withdrew or restored a record. Only a page that answers restores one."""
    store.execute(
        "INSERT INTO link_health (address, verdict, reason, checked, answered)"
        " VALUES (:address, :verdict, :reason, :now, iif(:ok, :now, NULL)) ON CONFLICT DO UPDATE SET"
        " verdict = :verdict, reason = :reason, checked = :now, answered = iif(:ok, :now, answered),"
        " misses = iif(:ok, 0, misses), missed_on = iif(:ok, NULL, missed_on)",
        {"address": address, "verdict": verdict, "reason": reason, "now": store.now(), "ok": verdict == "ok"},
    )
    was = set(store.column("SELECT link FROM captures WHERE address = ?", [address]))
    status: Status = "live" if verdict == "ok" else "unreachable"
    if verdict == "gone" or (verdict != "ok" and "withdrawn" in was):
        status = "withdrawn"
    return bool(was - {status}) and intake.set_link_status(store, address, status)


def note_site_up(store: Store, site: str) -> None:
    store.execute("INSERT OR REPLACE INTO site_health VALUES (?, ?)", [site, store.now()])


def note_miss(store: Store, crawl: int, address: str, site: str) -> None:
    """`site` is the one that said so, which for a DOI or a Handle is not the address's own."""
    store.execute("INSERT OR REPLACE INTO open_misses VALUES (?, ?, ?)", [crawl, address, site])


def count_misses(store: Store, crawl: Crawl) -> list[str]:
    """Counts a run's misses, one a day, on sites that were up. Returns the addresses of withdrawn records."""
    with store.transaction():
        rows = store.execute(
            "UPDATE link_health SET misses = misses + 1, missed_on = date(checked)"
            " WHERE verdict = 'missing' AND missed_on IS NOT date(checked) AND address IN"
            " (SELECT address FROM open_misses JOIN site_health USING (site)"
            "  WHERE crawl = ? AND site_health.answered >= ?) RETURNING address, misses",
            [crawl.n, crawl.began],
        ).fetchall()
        store.execute("DELETE FROM open_misses WHERE crawl = ?", [crawl.n])
        lost = (address for address, misses in rows if misses >= MISSES_TO_WITHDRAW)
        return [address for address in lost if intake.set_link_status(store, address, "withdrawn")]
