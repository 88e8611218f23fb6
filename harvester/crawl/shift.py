"""Former names, for the modules that have not moved to `engine.run_crawl`."""

from collections.abc import Sequence

from harvester.config.settings import Settings
from harvester.crawl.job import Hooks, Job
from harvester.crawl.storage import Storage
from pipelines.store.connection import Store

__all__ = ["Hooks", "Shift"]


class Shift(Storage):
    def __init__(self, store: Store, settings: Settings, jobs: Sequence[Job], hooks: Hooks) -> None:
        super().__init__(store, settings)
        self.jobs, self.hooks = jobs, hooks
