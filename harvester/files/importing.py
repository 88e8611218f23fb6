"""Storing the pages and MARC records that were read from files."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from io import BytesIO
from itertools import islice

from harvester.config.settings import Settings
from harvester.files.containers import START_BYTES, Place, read_stream
from harvester.files.examining import Examiner
from harvester.files.items import Refusal
from harvester.report import Line, Report
from mappings.addresses import site_of
from mappings.errors import HarvesterError
from mappings.marc.reading.files import syntax_of
from mappings.model import GATHERED
from pipelines.capture import UPLOADED, Capture, unprocessed
from pipelines.catalogue import intake, library
from pipelines.catalogue.settling import learn_templates, settle
from pipelines.store import captures
from pipelines.store.batches import apply_each
from pipelines.store.connection import Store
from pipelines.store.library import begin_import

_BATCH = 100


def import_all(
    store: Store, examined: Iterable[Capture | Refusal], on_progress: Callable[[Report], object]
) -> Report:
    report = Report()
    items = iter(examined)
    begin_import(store)
    try:
        # A batch is read before its transaction starts, so that the store is never locked while we wait.
        while batch := list(islice(items, _BATCH)):
            for line in apply_each(store, batch, partial(_import_one, store), _failed):
                report.add(*line)
            learn_templates(store, {site_of(item.key) for item in batch if isinstance(item, Capture)})
            on_progress(report)
    except KeyboardInterrupt:
        report.interrupted = True
    settle(store)
    return report


def import_marc(store: Store, data: bytes, name: str, settings: Settings) -> Report:
    """For an uploaded file of the library's own records."""
    if not syntax_of(data[:START_BYTES]):
        raise HarvesterError(f"{name} is not ISO 2709, MARCXML, MarcXchange or IRBIS text")
    records = read_stream(BytesIO(data), Place(name, ""), settings.crawl.max_bytes)
    examined: Iterable[Capture | Refusal] = map(Examiner(settings).examine, records)
    if not settings.web.allow_private_addresses:
        examined = map(_as_uploaded, examined)
    return import_all(store, examined, lambda _: None)


def _as_uploaded(item: Capture | Refusal) -> Capture | Refusal:
    if isinstance(item, Refusal):
        return item
    return replace(item, candidates=replace(item.candidates, source=UPLOADED + item.candidates.source))


def _import_one(store: Store, item: Capture | Refusal) -> Line:
    if isinstance(item, Refusal):
        return item.outcome, item.source, item.reason
    if item.channel == "library":
        outcome = library.save(store, item)
        return (
            (outcome, "", "")
            if outcome
            else ("skipped", item.candidates.url, "the record is marked as deleted")
        )
    if (held := captures.held_by_key(store, item.key)) and _gathered(item) < _gathered(held.capture):
        return "skipped", item.candidates.source, "the store has a later copy"
    saved = intake.save(store, item)
    return saved.outcome, item.candidates.source, saved.reason


def _failed(item: Capture | Refusal, error: Exception) -> Line:
    return "failed", item.source if isinstance(item, Refusal) else item.candidates.source, unprocessed(error)


def _gathered(capture: Capture) -> str:
    found = capture.candidates.first("date", GATHERED)
    return found.value if found else ""
