"""Reading many OAI-PMH repositories in one process: hosts side by side, and the sets of one host in turn."""

import threading
import time
from collections import defaultdict
from collections.abc import Callable, Sequence

from harvester.config.settings import Settings
from harvester.oai import harvest
from harvester.oai.listing import Order, batches
from harvester.report import Report
from harvester.sources.child import cause_of
from harvester.sources.crew import News
from mappings.addresses import site_of
from pipelines.store.connection import Store
from pipelines.store.sources import Source

_HOSTS_AT_ONCE = 64


def order_of(source: Source) -> Order:
    return Order(
        source.url,
        set_spec=source.scope.set,
        delay=source.scope.delay,
        source_name=source.name,
        topic=source.topic,
        public_only=source.public_only,
    )


class Reader:
    def __init__(self, store: Store, settings: Settings, tell: Callable[[News], None]) -> None:
        self._store = store
        self._settings = settings
        self._tell = tell
        self._turns = threading.Semaphore(_HOSTS_AT_ONCE)
        # With a connection each, some threads would wait for SQLite's lock until they timed out.
        self._writing = threading.Lock()

    def read(self, repositories: Sequence[Source]) -> None:
        """An interruption waits for no reply, and leaves the store free for the caller to close."""
        by_host = defaultdict(list)
        for source in repositories:
            by_host[site_of(source.url)].append(source)
        threads = [
            threading.Thread(target=self._read_host, args=[sets], daemon=True) for sets in by_host.values()
        ]
        try:
            for thread in threads:
                thread.start()
            while any(thread.is_alive() for thread in threads):
                time.sleep(0.1)
        finally:
            self._writing.acquire()

    def _read_host(self, sources: list[Source]) -> None:
        with self._turns:
            for source in sources:
                report = Report()
                try:
                    self._read_one(source, report)
                except Exception as error:
                    # Whatever one repository does, the others of its host are still to be read.
                    report.error = cause_of(error)
                self._tell(News(source.name, report, ended=True))

    def _read_one(self, source: Source, report: Report) -> None:
        order = order_of(source)
        with self._writing:
            position = harvest.position(self._store, order)
        try:
            for batch in batches(self._settings, order, position):
                with self._writing:
                    report.absorb(harvest.apply_batch(self._store, order, batch))
                self._tell(News(source.name, report))
        finally:
            with self._writing:
                harvest.finish(self._store)
