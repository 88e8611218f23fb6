"""Checking the links of the records in a store, however they came in."""

import threading
from collections import defaultdict
from collections.abc import Callable, Collection
from datetime import timedelta
from pathlib import Path

from harvester.config.settings import Settings
from harvester.crawl.bounds import origin_of
from harvester.crawl.harvest import Tally, harvest_sites
from harvester.crawl.job import Job
from harvester.report import Report
from mappings.addresses import is_web_url
from mappings.errors import HarvesterError
from pipelines.capture import UPLOADED
from pipelines.fetch import Link
from pipelines.store import frontier, health, sources
from pipelines.store.connection import Store


def check_links(
    store_path: Path,
    settings: Settings,
    *,
    source_names: Collection[str] | None = None,
    older_than: timedelta | None = None,
    processes: int | None = None,
    on_progress: Callable[[Report], object] | None = None,
    stop: threading.Event | None = None,
) -> Report:
    """Asks for each address, at its host's pace. A check that was cut short goes on where it was.

    With `older_than`, addresses found well within that time are left alone.
    """
    with Store(store_path, settings.cataloguing) as store:
        jobs = _queue(store, source_names, older_than)
    tally = Tally(on_progress)
    harvest_sites(
        store_path,
        settings,
        jobs,
        processes=processes,
        on_progress=tally.update,
        on_done=tally.end,
        stop=stop,
    )
    return tally.ended


def require_records(store_path: Path, source_names: Collection[str]) -> None:
    with Store(store_path) as store:
        held = sources.record_counts(store) if source_names else {}
    if unknown := [name for name in source_names if name not in held]:
        raise HarvesterError(
            f'no record is from a source "{unknown[0]}"; see the names with: harvester source list'
        )


def _queue(store: Store, source_names: Collection[str] | None, older_than: timedelta | None) -> list[Job]:
    """One job for each site and place where its addresses were learnt, which says if they may be private."""
    known = {source.name: source for source in sources.every(store)}
    addresses: dict[Job, list[str]] = defaultdict(list)
    for found in health.unchecked(
        store, source_names, None if older_than is None else store.clock() - older_than
    ):
        source = known.get(found.source_name or "")
        job = Job(
            urls=_typed_origins(found),
            name=found.source_name,
            delay=source.scope.delay if source else None,
            public_only=bool(source and source.public_only),
            link_check=found.site,
        )
        addresses[job].append(found.address)
    for job, urls in addresses.items():
        with store.transaction():
            frontier.add(store, frontier.ensure(store, job.key), map(Link, urls))
    return list(addresses)


def _typed_origins(found: health.Unchecked) -> tuple[str, ...]:
    """The library's own catalogue counts as typed by the operator, unless it came in through the web."""
    is_own = found.channel == "library" and not found.source.startswith(UPLOADED)
    url = found.address if is_own else found.source
    return (origin_of(url),) if is_web_url(url) else ()
