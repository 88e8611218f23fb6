"""Bringing a repository's records into the store."""

from collections.abc import Callable, Mapping
from typing import Any

from harvester.config.settings import Settings
from harvester.oai.listing import Order, batches
from harvester.report import Line, Report
from mappings.errors import HarvesterError
from pipelines.capture import Capture, unprocessed
from pipelines.catalogue import intake, withdrawing
from pipelines.catalogue.settling import settle
from pipelines.store import repositories
from pipelines.store.batches import apply_each
from pipelines.store.connection import Store


def harvest_repository(
    store: Store,
    settings: Settings,
    url: str,
    *,
    set_spec: str | None = None,
    since: str | None = None,
    delay: float | None = None,
    source_name: str | None = None,
    topic: str | None = None,
    public_only: bool = False,
    prefix: str | None = None,
    on_progress: Callable[[Report], object] | None = None,
) -> Report:
    """Harvests what has changed since the last harvest, or goes on with one that was cut short."""
    order = Order(url, set_spec, since, delay, source_name, topic, public_only, prefix)
    report = Report()
    try:
        for batch in batches(settings, order, position(store, order)):
            report.absorb(apply_batch(store, order, batch))
            if on_progress:
                on_progress(report)
    except HarvesterError as error:
        report.error = str(error)
    except KeyboardInterrupt:
        report.interrupted = True
    finish(store)
    return report


def position(store: Store, order: Order) -> dict[str, Any]:
    """The state that `batches` starts from."""
    return repositories.position_of(store, order.listing)


def apply_batch(store: Store, order: Order, batch: Mapping[str, Any]) -> Report:
    """The records and the position are written together, so a crash loses neither without the other."""

    def save(capture: Capture) -> Line:
        return intake.save(store, capture).outcome, "", ""

    def failed(capture: Capture, error: Exception) -> Line:
        return "failed", capture.key, unprocessed(error)

    report, listing = Report(left=batch.get("left") or None), order.listing
    run, full_pass = " ".join(("oai", *listing.key)), batch.get("full_pass")
    with store.transaction():
        captures = list(map(Capture.from_json, batch.get("captures", ())))
        for line in (*apply_each(store, captures, save, failed), *batch.get("lines", ())):
            report.add(*line)
        repositories.note_listed(store, listing, batch.get("listed", ()), full_pass)
        for key in batch.get("deleted", ()):
            withdrawing.propose(store, key, "deleted", run)
        if full_pass and batch.get("is_complete"):
            for key in repositories.take_unlisted(store, listing, full_pass):
                withdrawing.propose(store, key, "vanished", run)
        report.notes += batch.get("notes", ())
        if batch.get("is_last"):
            conclusion = withdrawing.conclude(store, run)
            for address, reason in conclusion.withdrawn:
                report.add("withdrawn", address, reason)
            report.notes += conclusion.notes
        repositories.keep_position(store, listing, batch["position"])
    return report


def finish(store: Store) -> None:
    """Call it outside a transaction, also after a failure."""
    settle(store, repositories.unsettled_sites(store))
