"""The worker for systems that cannot fork, on any system."""

import sys

from harvester.sources import register
from tests.support.cluster import RedisServer, Writer
from tests.support.scheduling import Command, Gate, add, library, stored, until

WITHOUT_FORK = """
import multiprocessing, rq.worker_pool
from harvester.cli.main import main
from harvester.cluster import worker
rq.worker_pool.ForkProcess = multiprocessing.get_context("spawn").Process
worker.ForkingWorker = worker.OneJobWorker
main()
"""


def test_a_stopped_job_ends_with_its_worker_and_a_new_one_goes_on(serve, store):
    gate = Gate(library(5), after=4)
    add(store, "lib", serve(gate.pages).url())
    program = [sys.executable, "-c", WITHOUT_FORK]
    with RedisServer() as redis, Command("worker", "--redis", redis.url, "--processes", 1, program=program):
        with Writer(redis, store) as writer:
            until(gate.reached.is_set)
            register.stop(store, "lib")
            assert writer.outcome() == {"stopped": 1}
        gate.opened.set()
        register.request(store, ["lib"])
        with Writer(redis, store) as writer:
            assert writer.outcome() == {"done": 1}
    assert stored(store) == 6
