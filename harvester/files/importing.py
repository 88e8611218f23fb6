"""Storing pages that were read from files."""

from collections.abc import Callable, Iterable
from itertools import islice

from harvester.files.offers import Refusal
from harvester.report import Report
from mappings.model import GATHERED
from pipelines.capture import Capture
from pipelines.store import captures, intake
from pipelines.store.connection import Store
from pipelines.store.settling import settle

_BATCH = 100


def import_all(
    store: Store, examined: Iterable[Capture | Refusal], on_progress: Callable[[Report], object]
) -> Report:
    report = Report()
    items = iter(examined)
    try:
        # A batch is read before its transaction starts, so that the store is never locked while we wait.
        while batch := list(islice(items, _BATCH)):
            done = Report()
            with store.transaction():
                for item in batch:
                    _import_one(store, item, done)
            report.absorb(done)
            on_progress(report)
    except KeyboardInterrupt:
        report.interrupted = True
    settle(store)
    return report


def _import_one(store: Store, item: Capture | Refusal, report: Report) -> None:
    if isinstance(item, Refusal):
        report.add(item.outcome, item.source, item.reason)
    elif (held := captures.held_by_key(store, item.key)) and _gathered(item) < _gathered(held.capture):
        report.add("skipped", item.candidates.source, "the store has a later copy")
    else:
        report.add(intake.save(store, item).outcome)


def _gathered(capture: Capture) -> str:
    found = capture.candidates.first("date", GATHERED)
    return found.value if found else ""
