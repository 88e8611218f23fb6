"""`harvester worker`: RQ's worker pool, for our job only, which also outlasts a restart of Redis."""

import multiprocessing
import os
import signal
import tempfile
import threading
import time
from contextlib import suppress
from importlib import import_module
from typing import Any

from redis import RedisError
from rq import Queue, SimpleWorker, Worker
from rq.executions import Execution
from rq.job import Job
from rq.serializers import JSONSerializer
from rq.worker import BaseWorker
from rq.worker_pool import WorkerPool

from harvester.cluster.broker import FUNCTION, QUEUE, Broker, HarvestJob
from harvester.terminal import say

_HEARTBEAT_SECONDS = 5
_LOST_SECONDS = 30
# A job's traceback is in RQ's registry of failed jobs, and the pool tells of an outage of Redis once.
_LOG_LEVEL = "CRITICAL"


class _PoolWorker(BaseWorker):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        options.update(job_monitoring_interval=_HEARTBEAT_SECONDS, worker_ttl=45, maintenance_interval=30)
        super().__init__(*arguments, **options)

    def get_heartbeat_ttl(self, job: Job, working_time: float = 0.0) -> int:
        return _LOST_SECONDS

    def work(self, *arguments: Any, **options: Any) -> bool:
        options.update(with_scheduler=False, logging_level=_LOG_LEVEL)
        with suppress(RedisError):
            return super().work(*arguments, **options)
        return False

    def bootstrap(self, *arguments: Any, **options: Any) -> None:
        super().bootstrap(*arguments, **options)
        threading.Thread(target=self._stop_when_forgotten, daemon=True).start()

    def unsubscribe(self) -> None:
        """RQ may wait a minute here for its listening thread, which ends with the process anyway."""

    def execute_job(self, job: Job, queue: Queue) -> None:
        say(f"{job.description}: harvesting {job.meta.get('url', '')}")
        # The worker removes the job's temporary files even when the job is killed.
        with tempfile.TemporaryDirectory(prefix="dc-harvester-", ignore_cleanup_errors=True) as folder:
            tempfile.tempdir = folder
            super().execute_job(job, queue)
            tempfile.tempdir = None
        if ended := queue.fetch_job(job.id):
            say(f"{job.description}: {'handed back' if ended.is_queued else ended.get_status().value}")

    def handle_work_horse_killed(self, job: Job, *_: Any) -> None:
        """What killed it would do so again at once, so the source fails and is tried again later."""
        job.retries_left = 0

    def _stop_when_forgotten(self) -> None:
        """By a pool that was killed, or a Redis that restarted. A living pool starts another worker."""
        with suppress(RedisError):
            while _pool_is_alive() and self.key in self.all_keys(self.connection):
                time.sleep(1)
        os.kill(os.getpid(), signal.SIGTERM)


class ForkingWorker(_PoolWorker, Worker):
    def kill_horse(self, *arguments: Any) -> None:
        """Just before or after a job, RQ would kill the process group of the whole pool."""
        with suppress(ProcessLookupError):
            if self.horse_pid == os.getpgid(self.horse_pid):
                super().kill_horse(*arguments)


class OneJobWorker(_PoolWorker, SimpleWorker):
    """For Windows, which cannot fork: it is its own work horse, and ends with its job."""

    def work(self, *arguments: Any, **options: Any) -> bool:
        options.update(max_jobs=1)
        return super().work(*arguments, **options)

    def perform_job(self, job: Job, queue: Queue, execution: Execution) -> bool:
        def beat() -> None:
            while not ended.wait(_HEARTBEAT_SECONDS):
                with suppress(RedisError):
                    self.maintain_heartbeats(job, execution)

        ended = threading.Event()
        threading.Thread(target=beat, daemon=True).start()
        try:
            return super().perform_job(job, queue, execution)
        finally:
            ended.set()

    def kill_horse(self, *_: object) -> None:
        if job := self.get_current_job():
            job.cancel()


class HarvestPool(WorkerPool):
    def __init__(self, broker: Broker, size: int) -> None:
        worker_class = ForkingWorker if hasattr(os, "fork") else OneJobWorker
        super().__init__([QUEUE], broker.redis, size, worker_class, JSONSerializer, HarvestJob)
        self._broker = broker

    def check_workers(self, respawn: bool = True) -> None:
        with self._broker.outage_tolerated():
            self._broker.redis.ping()
            super().check_workers(respawn)


def work(broker: Broker, size: int) -> None:
    """Until Ctrl-C or SIGTERM, on which the jobs go back to the queue."""
    # Workers and jobs are forked, and so share what is imported here.
    import_module(FUNCTION.rpartition(".")[0])
    HarvestPool(broker, size).start(logging_level=_LOG_LEVEL)


def _pool_is_alive() -> bool:
    """Forked siblings keep the pool's pipe open, and on Windows an orphan keeps its parent's number."""
    pool = multiprocessing.parent_process()
    return bool(pool and (pool.pid == os.getppid() if hasattr(os, "fork") else pool.is_alive()))
