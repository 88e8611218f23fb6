"""Harvesting on this machine, in child processes that write to the store themselves."""

import time
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from harvester.config.settings import Settings
from harvester.report import Report
from harvester.sources import tasks
from harvester.sources.child import Child, Work
from harvester.sources.crew import News
from mappings.addresses import site_of
from pipelines.store.sources import Source

# Each takes all the sources that are due when it starts, so this bounds memory and not the number of sources.
_MOST_CHILDREN = 8
_EXIT_SECONDS = 10


class LocalCrew:
    def __init__(self, store_path: Path, settings: Settings, processes: int | None = None) -> None:
        self._crawl = partial(tasks.crawl_sites, store_path, settings, processes)
        self._read = partial(tasks.read_repositories, store_path, settings)
        self._children: dict[Child, dict[str, Report]] = {}

    def start(self, due: Sequence[Source]) -> list[Source]:
        sites = [source for source in due if source.kind == "site"]
        crawled = {site_of(source.url) for source in sites}
        repositories = [source for source in due if site_of(source.url) not in crawled]
        return [
            *self._start(partial(self._crawl, sites), sites),
            *self._start(partial(self._read, repositories), repositories),
        ]

    def news(self, wait: float) -> list[News]:
        time.sleep(wait)
        return [news for child in list(self._children) for news in self._news_of(child)]

    def stop(self, name: str) -> None:
        for child, reports in self._children.items():
            if name in reports:
                child.stop()

    def close(self) -> None:
        for child, reports in self._children.items():
            # One that has reported all its sources is about to end by itself.
            child.kill(after=0 if reports else _EXIT_SECONDS)

    def _start(self, work: Work, sources: list[Source]) -> list[Source]:
        if not sources or len(self._children) >= _MOST_CHILDREN:
            return []
        self._children[Child(work)] = {source.name: Report() for source in sources}
        return sources

    def _news_of(self, child: Child) -> list[News]:
        reports = self._children[child]
        received: list[News] = child.receive()
        for name, report, ended in received:
            reports[name] = report
            if ended:
                del reports[name]
        if child.is_over:
            for name, report in self._children.pop(child).items():
                report.error, report.interrupted = child.failure, not child.failure
                received.append(News(name, report, ended=True))
        return received
