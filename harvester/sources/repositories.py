"""Reading many OAI-PMH repositories in one process: hosts side by side, and the sets of one host in turn."""

import threading
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from harvester.children import Parent, cause_of
from harvester.config.settings import Settings
from harvester.report import Report
from harvester.sources.definition import order_of
from mappings.addresses import site_of
from pipelines.store.connection import Store
from pipelines.store.sources import Source

_HOSTS_AT_ONCE = 64


def read_repositories(path: Path, settings: Settings, repositories: Sequence[Source], parent: Parent) -> None:
    """Sends each one's number, its report so far, and whether it has ended. A stop waits for no reply."""
    from harvester.oai import harvest
    from harvester.oai.listing import batches

    turns = threading.Semaphore(_HOSTS_AT_ONCE)
    # With a connection each, some threads would wait for SQLite's lock until they timed out.
    writing = threading.Lock()

    def read(number: int, report: Report) -> None:
        order = order_of(repositories[number])
        with writing:
            position = harvest.position(store, order)
        try:
            for batch in batches(settings, order, position):
                with writing:
                    report.absorb(harvest.apply_batch(store, order, batch))
                parent.send((number, report, False))
        finally:
            with writing:
                harvest.finish(store)

    def read_host(numbers: list[int]) -> None:
        with turns:
            for number in numbers:
                report = Report()
                try:
                    read(number, report)
                except Exception as error:
                    # Whatever one repository does, the others of its host are still to be read.
                    report.error = cause_of(error)
                parent.send((number, report, True))

    by_host = defaultdict(list)
    for number, source in enumerate(repositories):
        by_host[site_of(source.url)].append(number)
    threads = [threading.Thread(target=read_host, args=[sets], daemon=True) for sets in by_host.values()]
    with Store(path, settings.cataloguing, create=True) as store:
        for thread in threads:
            thread.start()
        while any(thread.is_alive() for thread in threads) and not parent.stop.wait(0.1):
            pass
        writing.acquire()
