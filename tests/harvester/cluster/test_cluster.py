import os
import signal
import subprocess
import sys
import time
from functools import partial
from itertools import groupby
from pathlib import Path

import pytest
from rq import Callback, Queue, Worker
from rq.command import send_stop_job_command

from harvester.cli.worker import connect
from harvester.config.settings import Settings
from harvester.crawl.harvest import harvest_sites
from harvester.oai.harvest import harvest_repository
from harvester.sources import register
from harvester.sources.definition import job_of
from harvester.sources.status import statuses
from mappings.errors import HarvesterError
from pipelines.store import records
from pipelines.store.connection import Store
from tests.support.cluster import PASSWORD, RQ, RedisServer, Writer
from tests.support.forking import Forked
from tests.support.scheduling import Gate, add, library, repository, stored, until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds work horses in /proc")


@pytest.fixture
def redis():
    with RedisServer() as server:
        yield server


def catalogue(path):
    """All of every record but the moment of its harvest."""
    with Store(Path(path)) as store:
        held = [record.description for record in records.select(store, records.Selection())]
    found = {one.url: [said for said in one.statements if not said.is_gathered] for one in held}
    assert len(found) == len(held)
    return found


def run(*arguments, status=0, **options):
    with Forked(*arguments, **options) as command:
        assert command.wait(180) == status
    return command.said


def is_gone(pid):
    try:
        return ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return True


class Halfway:
    """A site of 31 pages, whose harvest hangs in the middle until the gate is opened."""

    def __init__(self, serve, store):
        self.gate = Gate(library(30), after=20)
        self.site = serve(self.gate.pages | {"/robots.txt": ""})
        self._store = store
        self._attempts = 0
        add(store, "big", self.site.url())

    def reach(self):
        until(lambda: self.gate.reached.is_set() and len(self.stored_keys()) > 15)
        self._stored = ["/" + key.partition("/")[2] for key in self.stored_keys()]

    def taken(self, redis):
        """Waits until another attempt is under way, and returns its job."""
        self._attempts += 1
        until(lambda: self.site.paths().count("/robots.txt") == self._attempts)
        self.reach()
        return redis.started_job()

    def stored_keys(self):
        return self._store.column("SELECT url_key FROM records WHERE source_name = 'big'")

    def assert_whole(self):
        assert len(self.stored_keys()) == 31
        assert {self.site.paths().count(path) for path in self._stored} == {1}


@pytest.fixture
def halfway(serve, store):
    return Halfway(serve, store)


def test_a_machine_that_dies_leaves_the_records_of_a_local_run(serve, store, redis, halfway):
    small = serve(library(3) | repository(5))
    add(store, "small", small.url())
    add(store, "repo", small.url("/oai"))
    with redis.worker(2), Writer(redis, store) as writer:
        until(lambda: redis.queue.finished_job_registry.count == 2)
        halfway.reach()
        processes = redis.processes_of(redis.started_job())
        for sent in (signal.SIGSTOP, signal.SIGKILL):
            for pid in reversed(processes):
                os.kill(pid, sent)
        # As if the half minute without a heartbeat had passed.
        registry = redis.queue.started_job_registry
        redis.client.zadd(registry.key, dict.fromkeys(redis.client.zrange(registry.key, 0, -1), 1))
        halfway.gate.opened.set()
        assert writer.outcome() == {"done": 3}
    assert "big: another worker goes on with it" in writer.said
    assert statuses(store)[0].report.counts["new"] == 31
    halfway.assert_whole()
    with Store(Path("local.db"), create=True) as local:
        jobs = [job_of(register.find(store, name)) for name in ("big", "small")]
        harvest_sites(local.path, Settings(), jobs, processes=1)
        harvest_repository(local, Settings(), small.url("/oai"), delay=0, source_name="repo")
    assert len(catalogue(store.path)) == 31 + 4 + 5
    assert catalogue(store.path) == catalogue("local.db")


def test_a_worker_that_ends_hands_its_job_back_and_a_stock_worker_goes_on(store, redis, halfway):
    with Writer(redis, store) as writer:
        for sent, status in ((signal.SIGTERM, 0), (signal.SIGKILL, -signal.SIGKILL)):
            with redis.worker() as worker:
                job = halfway.taken(redis)
                processes = redis.processes_of(job)
                worker.send_signal(sent)
                assert worker.wait(120) == status
                for pid in processes:
                    until(partial(is_gone, pid))
            assert job.get_status() == "queued"
        with redis.stock_worker():
            assert halfway.taken(redis).id == job.id
            meta = job.get_meta()
            assert (job.description, meta["url"]) == ("big", halfway.site.url())
            assert meta["progress"]["counts"]["new"] + meta["progress"]["left"] == 31
            info = subprocess.run([*RQ, "info", "--url", redis.url], capture_output=True, text=True).stdout
            assert "1 executing" in info
            assert "1 workers" in info
            halfway.gate.opened.set()
            assert writer.outcome() == {"done": 1}
            until(lambda: job.id in redis.queue.finished_job_registry)
    halfway.assert_whole()


def test_a_harvest_that_is_cut_off_from_redis_ends(store, redis, halfway):
    with redis.worker(), Writer(redis, store):
        horse = redis.processes_of(halfway.taken(redis))[1]
        with redis.frozen():
            until(lambda: is_gone(horse))


def test_the_web_and_rq_can_stop_a_harvest_and_a_process_that_dies_fails_it(store, redis, halfway):
    def ends_as(state, end):
        register.request(store, ["big"])
        with Writer(redis, store) as writer:
            job = halfway.taken(redis)
            horse = redis.processes_of(job)[1]
            end(job, horse)
            assert writer.outcome() == {state: 1}
        until(lambda: is_gone(horse) and not redis.queue.started_job_registry.count)
        assert not statuses(store)[0].is_due

    with redis.worker():
        ends_as("stopped", lambda *_: register.stop(store, "big"))
        ends_as("stopped", lambda job, _: send_stop_job_command(redis.client, job.id, job.serializer))
        ends_as("failed", lambda _, horse: os.kill(horse, signal.SIGKILL))
    assert "terminated unexpectedly" in statuses(store)[0].report.error


def test_workers_get_the_settings_and_refresh_conditionally(serve, store, redis):
    Path("harvester.toml").write_text(
        '[agency]\ncontact = "mailto:cat@lib.example"\n[source.lib.constant]\npublisher = "Міська рада"',
        "utf-8",
    )
    site = serve(library(3))
    add(store, "lib", site.url())
    with redis.worker() as worker:
        said = run("run", "--redis", redis.url)
        first, site.requests = catalogue(store.path), []
        said += run("run", "--all", env={"HARVESTER_REDIS": redis.url})
        assert worker.said.count("harvesting") == 2
    assert {request.status for request in site.requests if request.path.startswith("/book/")} == {304}
    assert "cat@lib.example" in site.requests[-1].headers["User-Agent"]
    assert all(any(one.value == "Міська рада" for one in statements) for statements in first.values())
    assert catalogue(store.path) == first
    assert PASSWORD not in said + worker.said


def test_sources_of_one_host_are_harvested_in_turn_even_for_two_stores(serve, store, redis):
    pages = {
        f"/{part}/{n}": f'<title>{part} {n}</title><a href="{n + 1}">next</a>'
        for part in "abc"
        for n in range(4)
    }
    site = serve(pages)
    with Store(Path("other.db"), create=True) as other:
        for each, part in ((store, "a"), (store, "b"), (other, "c")):
            add(each, part, site.url(f"/{part}/0"), delay="0.1")
        with redis.worker(2), Writer(redis, store) as one, Writer(redis, other) as two:
            assert (one.outcome(), two.outcome()) == ({"done": 2}, {"done": 1})
    parts = [path[1] for path in site.paths() if path in pages]
    assert (len(parts), len(list(groupby(parts)))) == (12, 3)


def test_a_killed_writer_loses_and_doubles_nothing(store, redis, halfway):
    with redis.worker():
        with Forked("run", "--redis", redis.url):
            halfway.reach()
        with Writer(redis, store) as writer:
            until(lambda: redis.queue.finished_job_registry.count)
            halfway.gate.opened.set()
            assert writer.outcome() == {"done": 1}
    halfway.assert_whole()


def test_a_redis_that_restarts_empty_loses_and_doubles_nothing(serve, store, redis, halfway):
    gate = Gate(repository(20), after=6)
    repo = serve(gate.pages)
    add(store, "repo", repo.url("/oai"))
    with redis.worker(2) as worker, Writer(redis, store) as writer:
        halfway.reach()
        until(lambda: gate.reached.is_set() and stored(store) > len(halfway.stored_keys()))
        redis.kill()
        until(lambda: "does not answer" in worker.said)
        redis.start()
        gate.opened.set()
        halfway.gate.opened.set()
        assert writer.outcome() == {"done": 2}
        until(lambda: Worker.count(redis.client) == 2)
    assert [status.report.counts["new"] for status in statuses(store)] == [31, 20]
    halfway.assert_whole()
    assert sum("ListRecords" in path and "metadataPrefix" in path for path in repo.paths()) == 1


def test_a_slow_writer_holds_the_workers_back(serve, store, redis):
    size = 800
    gate = Gate(library(size), after=10)
    site = serve(gate.pages)
    add(store, "lib", site.url())

    def has_paused():
        before = len(site.requests)
        time.sleep(1)
        return len(site.requests) == before and redis.client.xlen(store.fact("cluster_stream"))

    with redis.worker(), Writer(redis, store):
        until(lambda: gate.reached.is_set() and stored(store))
        with store.transaction():
            gate.opened.set()
            until(has_paused)
            asked = len(site.requests)
            assert asked < size / 2
            assert redis.client.xlen(store.fact("cluster_stream")) == 1
        until(lambda: len(site.requests) > asked)


def test_a_job_of_another_kind_fails_and_nothing_that_it_names_is_called(redis):
    foreign = redis.queue.enqueue("os.mkdir", str(Path("called").resolve()), on_failure=Callback("os.getpid"))
    Queue(redis.queue.name, redis.client).enqueue("os.mkdir", str(Path("called").resolve()))
    with redis.worker():
        until(lambda: redis.queue.failed_job_registry.count == 2)
    # A callback that was called would have put its own error there.
    assert foreign.latest_result().exc_string.endswith("is no harvest\n")
    assert not Path("called").exists()


@pytest.mark.parametrize(
    ("command", "password", "cause"),
    [("run", "wr0ng-word", "cannot be used"), ("worker", "wr0ng/word", "is no Redis address")],
)
def test_a_wrong_address_gets_one_line_without_the_password(redis, command, password, cause):
    [line] = run(command, "--redis", redis.url.replace(PASSWORD, password), status=1).splitlines()
    assert cause in line
    assert "wr0ng" not in line


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "rq", None)
    with pytest.raises(HarvesterError, match=r"pip install .\.\[cluster\]"):
        connect("redis://127.0.0.1:1/0")
