"""What the answers at an address mean for its record."""

from mappings.model import Status
from pipelines.catalogue import intake, withdrawing
from pipelines.catalogue.withdrawing import MISSES_TO_WITHDRAW, Conclusion
from pipelines.fetch import Verdict
from pipelines.store import captures, health
from pipelines.store.connection import Store
from pipelines.store.frontier import Crawl


def note_answer(store: Store, crawl: Crawl, address: str, verdict: Verdict, reason: str) -> bool:
    """Returns whether that restored a record, or left one for the run's end to withdraw."""
    health.put(store, address, verdict, reason)
    was = captures.link_statuses(store, address)
    if was - {"live"} and verdict == "ok":
        withdrawing.acquit_address(store, address)
    # Only a page that answers restores a record.
    status: Status = "live" if verdict == "ok" else "withdrawn" if "withdrawn" in was else "unreachable"
    has_turned = bool(was - {status}) and intake.set_link_status(store, address, status)
    return (
        withdrawing.propose_address(store, address, "gone", _run(crawl)) if verdict == "gone" else has_turned
    )


def note_noindex(store: Store, crawl: Crawl, url: str) -> bool:
    """Returns whether it has lasted so long that the run's end will withdraw the record."""
    return withdrawing.propose(store, url, "noindex", _run(crawl))


def conclude(store: Store, crawl: Crawl) -> Conclusion:
    """Ends a run: counts its misses, one a day on sites that were up, and withdraws what is due."""
    with store.transaction():
        for address, misses in health.count_misses(store, crawl.n, crawl.began):
            if misses >= MISSES_TO_WITHDRAW:
                withdrawing.propose_address(store, address, "missing", _run(crawl))
        return withdrawing.conclude(store, _run(crawl))


def _run(crawl: Crawl) -> str:
    return f"crawl {crawl.n}"
