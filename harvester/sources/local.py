"""Harvesting on this machine, in child processes that write to the store themselves."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from harvester.children import Child, Work, wait_for
from harvester.config.settings import Settings
from harvester.crawl.processes import crawl_share, share_out
from harvester.report import Report
from harvester.sources.definition import job_of
from harvester.sources.executor import Progress
from harvester.sources.repositories import read_repositories
from mappings.addresses import site_of
from pipelines.store.sources import Source

# Each takes many sources, so this bounds memory and not the number of sources.
_MOST_CHILDREN = 16
_EXIT_SECONDS = 10


@dataclass
class _Harvest:
    source: Source
    settings: Settings
    report: Report = field(default_factory=Report)
    earlier: Report = field(default_factory=Report)
    """What it gave in a process that was stopped for the sake of another source."""
    is_stopping: bool = False


class LocalExecutor:
    def __init__(self, store_path: Path, processes: int | None = None) -> None:
        self._path = store_path
        self._processes = processes
        self._children: dict[Child, dict[int, _Harvest]] = {}

    def start(self, due: Sequence[Source], settings: Settings) -> list[Source]:
        if len(self._children) >= _MOST_CHILDREN:
            return []
        crawled = {site_of(source.url) for source in due if source.kind == "site"}
        started = [source for source in due if source.kind == "site" or site_of(source.url) not in crawled]
        self._start([_Harvest(source, settings) for source in started], settings)
        return started

    def poll(self, wait: float) -> list[Progress]:
        wait_for(self._children, wait)
        return [progress for child in list(self._children) for progress in self._progress_of(child)]

    def stop(self, name: str) -> None:
        for child, harvests in self._children.items():
            for harvest in harvests.values():
                if harvest.source.name == name:
                    harvest.is_stopping = True
                    child.stop()

    def close(self) -> None:
        for child, harvests in self._children.items():
            # One that has reported all its sources is about to end by itself.
            child.kill(after=0 if harvests else _EXIT_SECONDS)

    def _start(self, harvests: list[_Harvest], settings: Settings) -> None:
        sites = [harvest for harvest in harvests if harvest.source.kind == "site"]
        jobs = [job_of(harvest.source) for harvest in sites]
        for share in share_out(jobs, settings, self._processes):
            work: Work = partial(crawl_share, self._path, settings, {n: jobs[n] for n in share})
            self._children[Child(work)] = {n: sites[n] for n in share}
        if repositories := [harvest for harvest in harvests if harvest.source.kind == "oai"]:
            work = partial(read_repositories, self._path, settings, [one.source for one in repositories])
            self._children[Child(work)] = dict(enumerate(repositories))

    def _progress_of(self, child: Child) -> list[Progress]:
        harvests, found = self._children[child], []
        for number, report, ended in child.receive():
            harvest = harvests[number]
            harvest.report = Report()
            for part in (harvest.earlier, report):
                harvest.report.absorb(part)
            has_ended = ended and not report.interrupted
            found.append(Progress(harvest.source.name, harvest.report, has_ended))
            if has_ended:
                del harvests[number]
        if child.is_over:
            found += self._end_or_restart(list(self._children.pop(child).values()), child.failure)
        return found

    def _end_or_restart(self, unfinished: list[_Harvest], failure: str | None) -> list[Progress]:
        """Stopping one source stops its process, so the others go on in a new one."""
        ended, others = [], []
        for harvest in unfinished:
            harvest.earlier = report = harvest.report
            report.error, report.interrupted = failure, harvest.is_stopping
            if failure or harvest.is_stopping:
                ended.append(Progress(harvest.source.name, report, ended=True))
            else:
                others.append(harvest)
        if others:
            self._start(others, others[0].settings)
        return ended
