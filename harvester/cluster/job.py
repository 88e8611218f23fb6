"""The RQ job: one source's harvest. It has no store, and knows only what the writer tells it."""

import os
import threading
from concurrent.futures import Future, wait
from functools import partial
from typing import Any

from rq import Retry, Worker, get_current_job
from rq.job import Job, JobStatus

from harvester.children import cause_of
from harvester.cluster.halves import fetch
from harvester.cluster.stream import DismissedError, Producer, insist
from harvester.net.client import release
from harvester.report import Report

# A harvest that is cut off from Redis for this long ends, well before its host can be given to another.
CUT_OFF_SECONDS = 10

_CHECK_SECONDS = 1
_MOST_HANDOVERS = 1000


def harvest(stream: str) -> str | Retry:
    """RQ lets a job run on when its worker is stopped or killed. A harvest takes hours, so it watches."""
    job = get_current_job()
    assert job, "only an RQ worker calls this"
    worker_pid = os.getppid()
    outcome: Future[str] = Future()
    threading.Thread(
        target=_run, args=(Producer(job.connection, stream, job.id), outcome), daemon=True
    ).start()
    while not wait([outcome], _CHECK_SECONDS).done:
        is_wanted, is_worker_stopping = _check(job, stream)
        if not is_wanted:
            return "dismissed"
        if is_worker_stopping or os.getppid() != worker_pid:
            return Retry(max=_MOST_HANDOVERS)
    # A source that fails is tried again by its schedule. RQ's retries are for lost workers.
    job.retries_left = 0
    return outcome.result()


def _run(producer: Producer, outcome: Future[str]) -> None:
    try:
        outcome.set_result(_harvest(producer))
    except DismissedError:
        outcome.set_result("dismissed")
    except Exception as error:
        outcome.set_exception(error)


def _harvest(producer: Producer) -> str:
    def end(report: Report) -> None:
        producer.send("end", report.to_json())
        producer.flush()

    task: dict[str, Any] = producer.begin(release())
    try:
        report = fetch(task, partial(producer.send, "batch"))
    except DismissedError:
        raise
    except Exception as error:
        end(Report(error=cause_of(error)))
        raise
    end(report)
    return "done"


def _check(job: Job, stream: str) -> tuple[bool, bool]:
    """Whether the writer still waits for the job, and whether its worker is asked to stop."""
    deadline = threading.Timer(CUT_OFF_SECONDS, os._exit, [0])
    deadline.start()
    try:
        return insist(partial(_look, job, stream))
    finally:
        deadline.cancel()


def _look(job: Job, stream: str) -> tuple[bool, bool]:
    redis = job.connection
    [now] = job.fetch_many([job.id], redis, job.serializer)
    status = now and now.get_status(refresh=False)
    if not now or now.worker_name != job.worker_name or status == JobStatus.QUEUED:
        # RQ has forgotten the job or passed it on, so this process must not report on it.
        os._exit(0)
    worker = Worker.find_by_key(f"{Worker.redis_worker_namespace_prefix}{job.worker_name}", redis)
    is_wanted = status == JobStatus.STARTED and bool(redis.exists(stream))
    return is_wanted, bool(worker and worker.shutdown_requested_date)
