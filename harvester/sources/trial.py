"""The first records of a source, with nothing stored."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Timer
from typing import NamedTuple

from harvester.config.settings import Settings
from harvester.crawl.engine import run_crawl
from harvester.crawl.job import Hooks
from harvester.crawl.storage import Storage
from harvester.oai.listing import Batch, batches
from harvester.report import Report
from harvester.sources.definition import job_of, order_of
from mappings.errors import HarvesterError
from mappings.model import Description
from pipelines.capture import Capture
from pipelines.choose import choose
from pipelines.store import records
from pipelines.store.connection import Store
from pipelines.store.source_addresses import known_pages
from pipelines.store.sources import Source

_RECORDS = 8
_PAGES = 12
_SECONDS = 25


class Trial(NamedTuple):
    report: Report
    descriptions: list[Description]
    addresses: list[str]
    """All that the pages of a site link to."""


def try_source(settings: Settings, source: Source) -> Trial:
    if source.kind == "oai":
        return _try_repository(settings, source)
    with (
        TemporaryDirectory() as folder,
        Store(Path(folder, "trial.db"), settings.cataloguing, create=True) as scratch,
    ):
        report = _crawl(scratch, settings, replace(source, scope=replace(source.scope, max_pages=_PAGES)))
        found = [record.description for record in records.select(scratch, records.Selection())]
        return Trial(report, found[:_RECORDS], known_pages(scratch))


def _crawl(scratch: Store, settings: Settings, source: Source) -> Report:
    report = Report()
    hooks = Hooks(on_done=lambda _, ended: report.absorb(ended))
    timer = Timer(_SECONDS, hooks.stop.set)
    timer.start()
    try:
        run_crawl(Storage(scratch, settings), [job_of(source)], hooks)
    finally:
        timer.cancel()
    if report.interrupted and not report.counts:
        report.error = f"the site gave no page in {_SECONDS} seconds; it may still be harvested"
    report.notes = [note for note in report.notes if "page limit" not in note]
    return report


def _try_repository(settings: Settings, source: Source) -> Trial:
    try:
        batch = next(batches(settings, order_of(source), {}), Batch())
    except HarvesterError as error:
        return Trial(Report(error=str(error)), [], [])
    captures = map(Capture.from_json, batch.get("captures", [])[:_RECORDS])
    return Trial(Report(), [choose(capture.candidates, frozenset()) for capture in captures], [])
