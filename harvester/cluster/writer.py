"""The store's one writer: queues a job for each source, and stores what the jobs send."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from redis import ResponseError
from rq import RateLimit, Retry
from rq.command import send_stop_job_command
from rq.exceptions import InvalidJobOperation, NoSuchJobError
from rq.job import Job, JobStatus
from rq.serializers import JSONSerializer

from harvester.cluster import halves
from harvester.cluster.broker import FUNCTION, Broker, HarvestJob
from harvester.cluster.job import CUT_OFF_SECONDS
from harvester.cluster.stream import Consumer, Message
from harvester.config.settings import Settings
from harvester.net.client import release
from harvester.report import Report
from harvester.sources.executor import Progress
from mappings.addresses import site_of
from pipelines.store import runs
from pipelines.store.connection import Store
from pipelines.store.sources import Source

_MOST_LOST_WORKERS = 5
_KEPT_SECONDS = 7 * 24 * 3600
_SECONDS_WITHOUT_WORKERS = 15


@dataclass
class _Harvest:
    source: Source
    settings: Settings
    report: Report = field(default_factory=Report)
    job: Job | None = None
    """None while it waits to be queued."""
    attempt: str | None = None
    stored: int = 0
    """The number of the attempt's last message that was dealt with."""

    def show_progress(self) -> None:
        if self.job:
            self.job.meta["progress"] = {"counts": self.report.counts, "left": self.report.left}
            self.job.save_meta()  # type: ignore[no-untyped-call]


class Writer:
    """Keeps no state that outlives it but the store: a new writer dismisses the jobs of the last one."""

    def __init__(self, broker: Broker, store: Store, pause_after_loss: float = CUT_OFF_SECONDS + 2) -> None:
        self._broker = broker
        self._store = store
        self._pause_after_loss = pause_after_loss
        self._consumer: Consumer | None = None
        self._harvests: dict[str, _Harvest] = {}
        self._progress: list[Progress] = []
        self._next_review = 0.0
        self._last_attended = time.monotonic()
        store.remember_cataloguing()

    def start(self, due: Sequence[Source], settings: Settings) -> list[Source]:
        one_a_host = list({site_of(source.url): source for source in reversed(due)}.values())[::-1]
        self._harvests |= {source.name: _Harvest(source, settings) for source in one_a_host}
        return one_a_host

    def poll(self, wait: float) -> list[Progress]:
        with self._broker.outage_tolerated():
            if (began := time.monotonic()) >= self._next_review:
                self._review()
                # With thousands of jobs a review takes long, and must stay a small share of the time.
                self._next_review = max(self._next_review, began + max(1, 20 * (time.monotonic() - began)))
            self._consume(wait)
        if self._broker.is_down or not self._consumer:
            time.sleep(wait)
        progress, self._progress = self._progress, []
        return progress

    def stop(self, name: str) -> None:
        if harvest := self._harvests.get(name):
            # Without Redis, jobs end by themselves.
            if harvest.job and not self._broker.is_down:
                with self._broker.outage_tolerated():
                    self._stop_job(harvest.job.id)
            self._end(harvest, Report(interrupted=True))

    def close(self) -> None:
        if self._consumer and not self._broker.is_down:
            with self._broker.outage_tolerated():
                self._broker.redis.delete(self._consumer.key)

    def _consume(self, wait: float) -> None:
        if not self._consumer:
            self._broker.redis.ping()
            return
        try:
            self._consumer.consume(self._handle, wait)
        except ResponseError:
            if self._consumer.keep_alive():
                raise
            self._start_over()

    def _handle(self, message: Message) -> dict[str, Any] | None:
        harvest = next(
            (one for one in self._harvests.values() if one.job and one.job.id == message.job), None
        )
        if harvest is None:
            self._dismiss(message.job)
            return None
        try:
            if message.kind == "begin":
                return self._begin(harvest, message)
            if message.attempt == harvest.attempt and message.number > harvest.stored:
                self._take(harvest, message)
        except (LookupError, TypeError, ValueError) as error:
            self._end(harvest, Report(error=f"a worker sent what cannot be stored ({error!r})"))
        return None

    def _begin(self, harvest: _Harvest, message: Message) -> dict[str, Any] | None:
        if message.body != release():
            error = (
                f"a worker runs release {message.body} and the writer {release()}; install the same on both"
            )
            self._end(harvest, Report(error=error))
            return None
        if harvest.attempt not in (None, message.attempt):
            self._broker.say(f"{harvest.source.name}: another worker goes on with it")
        harvest.attempt, harvest.stored = message.attempt, message.number
        harvest.show_progress()
        return halves.task_for(self._store, harvest.settings, harvest.source)

    def _take(self, harvest: _Harvest, message: Message) -> None:
        if message.number > harvest.stored + 1:
            # Redis came back from an old snapshot, and what lies between is lost.
            self._dismiss(message.job)
            harvest.job = None
        elif message.kind == "end":
            self._end(harvest, Report.from_json(message.body))
        else:
            harvest.report.absorb(
                halves.store_batch(self._store, harvest.settings, harvest.source, message.body)
            )
            harvest.stored = message.number
            self._progress.append(Progress(harvest.source.name, harvest.report))
            harvest.show_progress()

    def _review(self) -> None:
        """Queues what waits, has RQ retry the jobs of lost workers, and ends those that will send no end."""
        queue, redis = self._broker.queue, self._broker.redis
        if not self._consumer:
            if last := self._store.fact("cluster_stream"):
                redis.delete(last)
            self._consumer = Consumer(redis)
            self._store.set_fact("cluster_stream", self._consumer.key)
        elif not self._consumer.keep_alive():
            self._start_over()
            return
        self._notice_idleness(is_attended=bool(queue.started_job_registry.count) or not self._harvests)
        queued = {one.job.id: one for one in self._harvests.values() if one.job}
        for harvest, job in zip(
            queued.values(), HarvestJob.fetch_many(queued, redis, JSONSerializer), strict=True
        ):
            self._follow(harvest, job)
        for harvest in self._harvests.values():
            harvest.job = harvest.job or self._enqueue(harvest.source, self._consumer.key)

    def _follow(self, harvest: _Harvest, job: Job | None) -> None:
        if not job or (status := job.get_status(refresh=False)) == JobStatus.FINISHED:
            harvest.job = None
        elif status == JobStatus.FAILED:
            result = job.latest_result()
            cause = ((result and result.exc_string) or "").strip("; \n").rpartition("\n")[2]
            self._end(harvest, Report(error=f"its job failed on a worker: {cause}"))
        elif status in (JobStatus.STOPPED, JobStatus.CANCELED):
            runs.request_stop(self._store, harvest.source.name)
            self._end(harvest, Report(interrupted=True))

    def _enqueue(self, source: Source, stream: str) -> Job:
        return self._broker.queue.enqueue_call(
            FUNCTION,
            [stream],
            description=source.name,
            meta={"source": source.name, "url": source.url},
            timeout=-1,
            retry=Retry(max=_MOST_LOST_WORKERS),
            rate_limit=RateLimit(site_of(source.url), concurrency=1),
            result_ttl=_KEPT_SECONDS,
            failure_ttl=_KEPT_SECONDS,
        )

    def _stop_job(self, job_id: str) -> None:
        with suppress(NoSuchJobError, InvalidJobOperation):
            job = HarvestJob.fetch(job_id, self._broker.redis, JSONSerializer)
            if job.is_started:
                send_stop_job_command(self._broker.redis, job_id, JSONSerializer)
            elif not job.is_finished:
                job.cancel()

    def _dismiss(self, job_id: str) -> None:
        """For a job that has missed its stop command. It sees that it is cancelled, and ends by itself."""
        with suppress(NoSuchJobError, InvalidJobOperation, ValueError):
            job = HarvestJob.fetch(job_id, self._broker.redis, JSONSerializer)
            if job.is_started or job.is_queued:
                job.cancel()

    def _start_over(self) -> None:
        """With its jobs Redis forgot which hosts are taken, so their harvests are given time to end."""
        self._broker.say(f"{self._broker.name} has lost the jobs; they are queued again")
        self._consumer = None
        self._next_review = self._last_attended = time.monotonic() + self._pause_after_loss
        for harvest in self._harvests.values():
            harvest.job = None

    def _notice_idleness(self, is_attended: bool) -> None:
        if is_attended:
            self._last_attended = time.monotonic()
        elif time.monotonic() - self._last_attended > _SECONDS_WITHOUT_WORKERS:
            self._broker.say("No worker takes the sources. Start one with: harvester worker --redis URL")
            self._last_attended = float("inf")

    def _end(self, harvest: _Harvest, last: Report) -> None:
        del self._harvests[harvest.source.name]
        harvest.report.absorb(last)
        halves.finish(self._store, harvest.settings, harvest.source, harvest.report)
        self._progress.append(Progress(harvest.source.name, harvest.report, ended=True))
