"""What the child processes of a run do. Each imports only the machinery of its own task."""

import threading
import time
from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from pathlib import Path

from harvester.config.settings import Settings
from harvester.report import Report
from harvester.sources.child import Send, cause_of
from harvester.sources.crew import News, job_of
from mappings.addresses import site_of
from pipelines.store.connection import Store
from pipelines.store.sources import Source

# Longer than a month, so that the pages of a monthly source are not asked for twice.
LINK_AGE = timedelta(days=32)

_REPOSITORIES_AT_ONCE = 16
_SECONDS_BETWEEN_NEWS = 1.0


class _Reporter:
    def __init__(self, send: Send) -> None:
        self._send = send
        self._quiet_until: dict[str, float] = {}

    def progress(self, name: str, report: Report) -> None:
        if (now := time.monotonic()) >= self._quiet_until.get(name, now):
            self._quiet_until[name] = now + _SECONDS_BETWEEN_NEWS
            self._send(News(name, report))

    def end(self, name: str, report: Report) -> None:
        self._send(News(name, report, ended=True))


def crawl_sites(
    store_path: Path, settings: Settings, processes: int | None, sites: Sequence[Source], send: Send
) -> None:
    from harvester.crawl.harvest import harvest_sites

    reporter = _Reporter(send)
    harvest_sites(
        store_path,
        settings,
        [job_of(source) for source in sites],
        processes=processes,
        on_progress=lambda job, report: reporter.progress(job.label, report),
        on_done=lambda job, report: reporter.end(job.label, report),
    )


def read_repositories(
    store_path: Path, settings: Settings, repositories: Sequence[Source], send: Send
) -> None:
    """Hosts are read side by side, and the repositories or sets of one host in turn."""
    reporter = _Reporter(send)
    turns = threading.Semaphore(_REPOSITORIES_AT_ONCE)

    def read_host(sources: list[Source]) -> None:
        with turns:
            for source in sources:
                reporter.end(source.name, _read_repository(store_path, settings, source, reporter))

    by_host = defaultdict(list)
    for source in repositories:
        by_host[site_of(source.url)].append(source)
    # An interruption does not wait for these: each page of a list is saved together with its position.
    threads = [
        threading.Thread(target=read_host, args=[sources], daemon=True) for sources in by_host.values()
    ]
    for thread in threads:
        thread.start()
    while any(thread.is_alive() for thread in threads):
        time.sleep(0.1)


def check_stale_links(
    store_path: Path, settings: Settings, processes: int | None, names: Sequence[str] | None, send: Send
) -> None:
    from harvester.crawl.links import check_links

    send(check_links(store_path, settings, source_names=names, older_than=LINK_AGE, processes=processes))


def _read_repository(store_path: Path, settings: Settings, source: Source, reporter: _Reporter) -> Report:
    from harvester.oai.harvest import harvest_repository

    try:
        with Store(store_path, settings.cataloguing, create=True) as store:
            return harvest_repository(
                store,
                settings,
                source.url,
                set_spec=source.scope.set,
                delay=source.scope.delay,
                source_name=source.name,
                topic=source.topic,
                public_only=source.public_only,
                on_progress=lambda report: reporter.progress(source.name, report),
            )
    except Exception as error:
        # Whatever one repository does, the others of its host are still to be read.
        return Report(error=cause_of(error))
