"""A harvest in two halves that share no disk: a worker fetches, the writer stores. JSON passes between."""

from collections.abc import Callable
from dataclasses import asdict, replace
from typing import Any

from harvester.config.settings import Settings, settings_from_json
from harvester.crawl import remote
from harvester.crawl.job import Job
from harvester.crawl.storage import Storage
from harvester.oai import harvest
from harvester.oai.listing import Order, batches
from harvester.report import Report
from harvester.sources.definition import job_of, order_of
from pipelines.store.connection import Store
from pipelines.store.sources import Source

_SHARED_SETTINGS = ("agency", "crawl", "source")


def task_for(store: Store, settings: Settings, source: Source) -> dict[str, Any]:
    """For the writer: what to harvest, and how far the store has got with it."""
    storage = Storage(store, settings)
    parts = asdict(storage.settings)
    task = {"settings": {name: parts[name] for name in _SHARED_SETTINGS}}
    if source.kind == "oai":
        order = order_of(source)
        return task | {"repository": order._asdict(), "state": harvest.position(store, order)}
    job = job_of(source)
    return task | {"site": job.to_json(), "state": remote.hand_out(storage, job)}


def fetch(task: dict[str, Any], send: Callable[[Any], None]) -> Report:
    """For the worker. `send` may block, and ends the harvest by raising. The writer counts the pages."""
    settings = settings_from_json(task["settings"])
    # No program is started because a message names it. A worker uses its own system's browser.
    settings = replace(settings, crawl=replace(settings.crawl, browser=None))
    if "site" in task:
        return remote.crawl_remote(settings, Job.from_json(task["site"]), task["state"], send)
    for batch in batches(settings, Order(**task["repository"]), task["state"]):
        send(batch)
    return Report()


def store_batch(store: Store, settings: Settings, source: Source, batch: Any) -> Report:
    with store.transaction():
        if source.kind == "oai":
            return harvest.apply_batch(store, order_of(source), batch)
        return remote.apply_batch(Storage(store, settings), job_of(source), batch)


def finish(store: Store, settings: Settings, source: Source, report: Report) -> None:
    if source.kind == "oai":
        harvest.finish(store)
    elif not report.error:
        # An error so far is the worker's own, so the round stays open for the next run to go on with.
        Storage(store, settings).finish(job_of(source), report)
