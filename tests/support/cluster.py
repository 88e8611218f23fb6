"""A real Redis on a loopback port of its own, with workers and a writer."""

import socket
import subprocess
import tempfile
import threading
from contextlib import suppress
from functools import partial

from redis import Redis, RedisError

from harvester.cluster.broker import Broker
from harvester.cluster.writer import ClusterCrew
from harvester.config.settings import Settings
from harvester.sources.background import run_once
from harvester.sources.runner import Plan
from tests.support.programs import require
from tests.support.scheduling import Command, until

PASSWORD = "s3cret-word"


class RedisServer:
    """Keeps nothing on disk, so that a restart loses all."""

    def __init__(self):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"redis://:{PASSWORD}@127.0.0.1:{self.port}/0"
        self.client = Redis.from_url(self.url)

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--requirepass", PASSWORD]
        self._process = subprocess.Popen(
            [require("redis-server", "redis-server"), *options], stdout=subprocess.DEVNULL
        )
        until(self._answers)

    def kill(self):
        self._process.kill()
        self._process.wait()

    def worker(self):
        """In a folder of its own, with no store in it."""
        return Command("worker", "--redis", self.url, "--processes", 1, cwd=tempfile.mkdtemp(dir="."))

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
    """`run --redis` in this process. Its leases outlast any stall, unless the test waits for a loss."""

    def __init__(self, server, store, *, expects_loss=False):
        super().__init__(daemon=True)
        self.said = []
        self.ends = None
        lease = 6 if expects_loss else 60
        crew = partial(ClusterCrew, Broker(server.url), Settings(), self.said.append, lease_seconds=lease)
        self._plan = Plan(store.path, Settings(), self.said.append, crew=crew)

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
