"""Storing pages that were read from files."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice

from harvester.files.offers import Refusal
from harvester.report import Line, Report
from mappings.model import GATHERED
from pipelines.capture import Capture, unprocessed
from pipelines.catalogue import intake
from pipelines.catalogue.settling import settle
from pipelines.store import captures
from pipelines.store.batches import apply_each
from pipelines.store.connection import Store

_BATCH = 100


def import_all(
    store: Store, examined: Iterable[Capture | Refusal], on_progress: Callable[[Report], object]
) -> Report:
    report = Report()
    items = iter(examined)
    try:
        # A batch is read before its transaction starts, so that the store is never locked while we wait.
        while batch := list(islice(items, _BATCH)):
            for line in apply_each(store, batch, partial(_import_one, store), _failed):
                report.add(*line)
            on_progress(report)
    except KeyboardInterrupt:
        report.interrupted = True
    settle(store)
    return report


def _import_one(store: Store, item: Capture | Refusal) -> Line:
    if isinstance(item, Refusal):
        return item.outcome, item.source, item.reason
    if (held := captures.held_by_key(store, item.key)) and _gathered(item) < _gathered(held.capture):
        return "skipped", item.candidates.source, "the store has a later copy"
    return intake.save(store, item).outcome, "", ""


def _failed(item: Capture | Refusal, error: Exception) -> Line:
    return "failed", item.source if isinstance(item, Refusal) else item.candidates.source, unprocessed(error)


def _gathered(capture: Capture) -> str:
    found = capture.candidates.first("date", GATHERED)
    return found.value if found else ""
