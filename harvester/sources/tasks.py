"""What the child processes of a run do. Each imports only the machinery of its own task."""

import time
from collections.abc import Callable, Sequence
from datetime import timedelta
from pathlib import Path

from harvester.config.settings import Settings
from harvester.sources.child import Send
from harvester.sources.crew import News, job_of
from pipelines.store.connection import Store
from pipelines.store.sources import Source

# Longer than a month, so that the pages of a monthly source are not asked for twice.
LINK_AGE = timedelta(days=32)
_SECONDS_BETWEEN_NEWS = 1.0


def crawl_sites(
    store_path: Path, settings: Settings, processes: int | None, sites: Sequence[Source], send: Send
) -> None:
    from harvester.crawl.harvest import harvest_sites

    tell = _sparing(send)
    harvest_sites(
        store_path,
        settings,
        [job_of(source) for source in sites],
        processes=processes,
        on_progress=lambda job, report: tell(News(job.label, report)),
        on_done=lambda job, report: tell(News(job.label, report, ended=True)),
    )


def read_repositories(
    store_path: Path, settings: Settings, repositories: Sequence[Source], send: Send
) -> None:
    from harvester.sources.repositories import Reader

    with Store(store_path, settings.cataloguing, create=True) as store:
        Reader(store, settings, _sparing(send)).read(repositories)


def check_stale_links(
    store_path: Path, settings: Settings, processes: int | None, names: Sequence[str] | None, send: Send
) -> None:
    from harvester.crawl.links import check_links

    send(check_links(store_path, settings, source_names=names, older_than=LINK_AGE, processes=processes))


def _sparing(send: Send) -> Callable[[News], None]:
    """Passes on every end, and a source's progress only now and then."""
    quiet_until: dict[str, float] = {}

    def tell(news: News) -> None:
        now = time.monotonic()
        if news.ended or now >= quiet_until.get(news.name, now):
            quiet_until[news.name] = now + _SECONDS_BETWEEN_NEWS
            send(news)

    return tell
