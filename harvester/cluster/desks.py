"""The writer's half of a harvest, for each kind of source. The worker's half is in `errand`."""

from typing import Any, Protocol

from harvester.config.settings import Settings
from harvester.crawl import ledger, remote
from harvester.oai import harvest
from harvester.report import Report
from harvester.sources.crew import job_of
from harvester.sources.repositories import order_of
from pipelines.store.connection import Store
from pipelines.store.sources import Source


class Desk(Protocol):
    def hand_out(self) -> dict[str, Any]:
        """What to harvest, and how far the store has got with it."""

    def apply(self, batch: Any) -> Report: ...

    def finish(self, report: Report) -> None: ...


class SiteDesk:
    def __init__(self, store: Store, settings: Settings, source: Source) -> None:
        self._store = store
        self._settings = settings
        self._job = job_of(source)

    def hand_out(self) -> dict[str, Any]:
        return {
            "order": self._job.to_json(),
            "state": remote.hand_out(self._store, self._settings, self._job),
        }

    def apply(self, batch: Any) -> Report:
        return remote.apply_batch(self._store, self._job, batch)

    def finish(self, report: Report) -> None:
        # An error so far is the worker's own, so the round stays open for the next run to go on with.
        if not report.error:
            ledger.finish(self._store, self._job, report)


class RepositoryDesk:
    def __init__(self, store: Store, source: Source) -> None:
        self._store = store
        self._order = order_of(source)

    def hand_out(self) -> dict[str, Any]:
        return {"order": self._order._asdict(), "state": harvest.position(self._store, self._order)}

    def apply(self, batch: Any) -> Report:
        return harvest.apply_batch(self._store, self._order, batch)

    def finish(self, report: Report) -> None:
        harvest.finish(self._store)


def desk_for(store: Store, settings: Settings, source: Source) -> Desk:
    return SiteDesk(store, settings, source) if source.kind == "site" else RepositoryDesk(store, source)
