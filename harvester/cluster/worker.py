"""`harvester worker`: RQ's worker pool, for our job only, which also outlasts a restart of Redis."""

import os
import signal
import tempfile
import threading
import time
from contextlib import suppress
from importlib import import_module
from typing import Any

from redis import RedisError
from rq import Queue, Worker
from rq.job import Job
from rq.serializers import JSONSerializer
from rq.worker_pool import WorkerPool

from harvester.cluster.broker import FUNCTION, QUEUE, Broker, HarvestJob
from harvester.terminal import say

_HEARTBEAT_SECONDS = 5
_LOST_SECONDS = 30
# A job's traceback is in RQ's registry of failed jobs, and the pool tells of an outage of Redis once.
_LOG_LEVEL = "CRITICAL"


class HarvestWorker(Worker):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        self._pool_pid = os.getppid()
        timing = {"job_monitoring_interval": _HEARTBEAT_SECONDS, "worker_ttl": 45, "maintenance_interval": 30}
        super().__init__(*arguments, **options | timing)

    def get_heartbeat_ttl(self, job: Job, working_time: float = 0.0) -> int:
        return _LOST_SECONDS

    def work(self, *arguments: Any, **options: Any) -> bool:
        with suppress(RedisError):
            return super().work(
                *arguments, **options | {"with_scheduler": False, "logging_level": _LOG_LEVEL}
            )
        return False

    def register_birth(self) -> None:
        super().register_birth()
        threading.Thread(target=self._stop_when_forgotten, daemon=True).start()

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
            while os.getppid() == self._pool_pid and self.key in self.all_keys(self.connection):
                time.sleep(1)
        os.kill(os.getpid(), signal.SIGTERM)


class HarvestPool(WorkerPool):
    def __init__(self, broker: Broker, size: int) -> None:
        super().__init__([QUEUE], broker.redis, size, HarvestWorker, JSONSerializer, HarvestJob)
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
