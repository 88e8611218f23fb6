"""Former names of what is in `storage`."""

from harvester.config.settings import Settings
from harvester.crawl.job import Job
from harvester.crawl.storage import Storage, count
from harvester.report import Report
from pipelines.store.connection import Store

__all__ = ["begin", "count", "finish"]


def begin(store: Store, settings: Settings, job: Job) -> None:
    Storage(store, settings).begin(job)


def finish(store: Store, job: Job, report: Report) -> None:
    Storage(store, Settings()).finish(job, report)
