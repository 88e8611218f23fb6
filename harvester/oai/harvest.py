"""Bringing a repository's records into the store."""

from collections.abc import Callable, Mapping
from typing import Any

from harvester.config.settings import Settings
from harvester.oai.listing import Order, batches
from harvester.report import Line, Report
from mappings.errors import HarvesterError
from pipelines.capture import Capture, unprocessed
from pipelines.catalogue import intake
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
    on_progress: Callable[[Report], object] | None = None,
) -> Report:
    """Harvests what has changed since the last harvest, or goes on with one that was cut short."""
    order = Order(url, set_spec, since, delay, source_name, topic, public_only)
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

    report = Report()
    with store.transaction():
        for line in apply_each(store, list(map(Capture.from_json, batch["captures"])), save, failed):
            report.add(*line)
        for key in batch["deleted"]:
            if intake.retract(store, key):
                report.add("withdrawn")
        for identifier, reason in batch["skipped"]:
            report.add("skipped", identifier, reason)
        repositories.keep_position(store, order.listing, batch["position"])
    return report


def finish(store: Store) -> None:
    """Call it outside a transaction, also after a failure."""
    settle(store, repositories.unsettled_sites(store))
