"""A real Redis on a loopback port of its own, with workers and a writer."""

import signal
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from redis import Redis, RedisError
from rq import Worker

from harvester.cluster import writer
from harvester.cluster.broker import QUEUE, Broker
from harvester.config.settings import Settings
from harvester.sources.background import run_once
from harvester.sources.runner import Plan
from tests.support.forking import Forked
from tests.support.programs import require
from tests.support.scheduling import Command, until

PASSWORD = "s3cret-word"
RQ = [sys.executable, "-m", "rq.cli"]


class RedisServer:
    """Keeps nothing on disk, so that a restart loses all."""

    def __init__(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"redis://:{PASSWORD}@127.0.0.1:{self.port}/0"
        self.client = Redis.from_url(self.url)
        self.queue = Broker(self.url).queue

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--requirepass", PASSWORD]
        self._process = subprocess.Popen(
            [require("redis-server", "redis-server"), *options], stdout=subprocess.DEVNULL
        )
        until(self._answers)

    def kill(self):
        self._process.kill()
        self._process.wait()

    @contextmanager
    def frozen(self):
        """As if the network were cut: connections stay open, and nothing answers."""
        self._process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self._process.send_signal(signal.SIGCONT)

    def worker(self, size=1):
        """In a folder of its own, with no store in it."""
        return Forked("worker", "--redis", self.url, "--processes", size, cwd=tempfile.mkdtemp(dir="."))

    def stock_worker(self):
        options = ["--url", self.url, "--serializer", "rq.serializers.JSONSerializer"]
        return Command("worker", *options, QUEUE, program=RQ, cwd=tempfile.mkdtemp(dir="."))

    def started_job(self):
        [job_id] = self.queue.started_job_registry.get_job_ids()
        return self.queue.fetch_job(job_id)

    def processes_of(self, job):
        """Of the worker that has the job, and of its work horse."""
        [pid] = [one.pid for one in Worker.all(self.client) if one.name == job.worker_name]
        return pid, int(Path(f"/proc/{pid}/task/{pid}/children").read_text())

    def _answers(self):
        with suppress(RedisError):
            return self.client.ping()
        return False

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.client.close()
        self.kill()


class Writer(threading.Thread):
    """`run --redis` in this process."""

    def __init__(self, server, store):
        super().__init__(daemon=True)
        self.said = []
        self.ends = None
        executor = partial(writer.Writer, Broker(server.url, self.said.append), pause_after_loss=0)
        self._plan = Plan(store.path, Settings(), self.said.append, executor=executor)

    def run(self):
        self.ends = run_once(self._plan)

    def outcome(self):
        self.join(180)
        return self.ends

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self._plan.stop.set()
        self.join(60)
        print(*self.said, sep="\n")
