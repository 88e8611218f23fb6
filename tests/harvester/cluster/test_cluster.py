import json
import os
import pickle
import sys
import time
from pathlib import Path

import pytest
from rq import Queue
from rq.serializers import JSONSerializer

from harvester.cli.worker import connect
from harvester.cluster import calls, leases
from harvester.cluster.broker import PREFIX, Broker
from harvester.cluster.calls import Call
from harvester.cluster.errand import RELEASE
from harvester.cluster.writer import ClusterCrew
from harvester.config.settings import Settings
from harvester.oai.listing import Order, batches
from harvester.report import Report
from harvester.sources import register
from harvester.sources.status import standings
from mappings.errors import HarvesterError
from pipelines.store import records
from pipelines.store.connection import Store
from tests.support.cluster import PASSWORD, RedisServer, Writer
from tests.support.programs import exported, harvester
from tests.support.scheduling import Command, Gate, add, book_requests, library, repository, stored, until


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


def test_two_workers_one_of_them_killed_give_the_records_of_a_local_run(serve, store, redis):
    gate = Gate(library(60), after=40)
    big, small = serve(gate.pages), serve(library(3) | repository(5))
    with Store(Path("local.db"), create=True) as local:
        for each in (store, local):
            add(each, "big", big.url())
            add(each, "small", small.url())
            add(each, "repo", small.url("/oai"))
    with redis.worker() as one, redis.worker() as other, Writer(redis, store, expects_loss=True) as writer:
        until(lambda: gate.reached.is_set() and standings(store)[0].report.counts["new"] > 20)
        next(worker for worker in (one, other) if f"harvesting {big.url()}" in worker.said).kill()
        until(lambda: any("big: its worker is lost" in line for line in writer.said))
        gate.opened.set()
        assert writer.outcome() == {"done": 3}
    assert standings(store)[0].report.counts["new"] == 61
    assert book_requests(big).total() < 80
    harvester("run", "--store", "local.db")
    assert len(catalogue(store.path)) == 61 + 4 + 5
    assert catalogue(store.path) == catalogue("local.db")


def test_a_killed_worker_leaves_nothing_crawling(serve, store, redis):
    site = serve(library(1000))
    add(store, "lib", site.url(), delay="0.05")
    with redis.worker() as worker, Writer(redis, store, expects_loss=True) as writer:
        until(lambda: book_requests(site))
        worker.kill()
        until(lambda: not redis.client.keys(f"{PREFIX}:lease:*"))
        asked = len(site.requests)
        until(lambda: any("its worker is lost" in line for line in writer.said))
        assert len(site.requests) == asked


def test_workers_get_the_settings_and_refresh_conditionally(serve, store, redis):
    Path("harvester.toml").write_text(
        '[agency]\ncontact = "mailto:cat@lib.example"\n[source.lib.constant]\npublisher = "Міська рада"',
        "utf-8",
    )
    site = serve(library(3))
    add(store, "lib", site.url())
    with redis.worker() as worker:
        said = harvester("run", "--redis", redis.url).err
        first, site.requests = exported(), []
        said += harvester("run", "--all", env=os.environ | {"HARVESTER_REDIS": redis.url}).err
        assert worker.said.count("harvesting") == 2
    assert {request.status for request in site.requests if request.path.startswith("/book/")} == {304}
    assert "cat@lib.example" in site.requests[-1].headers["User-Agent"]
    assert all(any(one["value"] == "Міська рада" for one in record["statements"]) for record in first)
    assert exported() == first
    assert PASSWORD not in said + worker.said


def test_sources_of_one_host_are_harvested_in_turn(serve, store, redis):
    pages = {
        f"/{part}/{n}": f'<title>{part} {n}</title><a href="{n + 1}">next</a>'
        for part in "ab"
        for n in range(9)
    }
    site = serve(pages)
    for part in "ab":
        add(store, part, site.url(f"/{part}/0"), delay="0.1")
    with redis.worker(), redis.worker(), Writer(redis, store) as writer:
        assert writer.outcome() == {"done": 2}
    parts = [path[1] for path in site.paths() if path in pages]
    assert parts == sorted(parts)
    assert stored(store) == 18


def test_a_killed_writer_loses_and_doubles_nothing(serve, store, redis):
    gate = Gate(library(60), after=40)
    site = serve(gate.pages)
    add(store, "lib", site.url())
    with redis.worker():
        with Command("run", "--redis", redis.url):
            until(lambda: gate.reached.is_set() and stored(store) > 20)
        gate.opened.set()
        with Writer(redis, store) as writer:
            assert writer.outcome() == {"done": 1}
    assert len(catalogue(store.path)) == stored(store) == 61
    assert book_requests(site).total() < 100


def test_a_redis_that_restarts_empty_loses_and_doubles_nothing(serve, store, redis):
    gates = Gate(library(60), after=40), Gate(repository(20), after=6)
    site, repo = (serve(gate.pages) for gate in gates)
    add(store, "lib", site.url())
    add(store, "repo", repo.url("/oai"))
    with redis.worker() as one, redis.worker() as other, Writer(redis, store, expects_loss=True) as writer:
        until(lambda: all(gate.reached.is_set() for gate in gates) and stored(store) > 30)
        redis.kill()
        until(lambda: all("does not answer" in worker.said for worker in (one, other)))
        redis.start()
        for gate in gates:
            gate.opened.set()
        assert writer.outcome() == {"done": 2}
    assert [standing.report.counts["new"] for standing in standings(store)] == [61, 20]
    assert len(catalogue(store.path)) == stored(store) == 81
    assert sum("metadataPrefix" in path for path in repo.paths()) == 1


def test_a_slow_writer_holds_the_workers_back(serve, store, redis):
    size = 1200
    gate = Gate(library(size), after=10)
    site = serve(gate.pages)
    add(store, "lib", site.url())

    def has_paused():
        before = len(site.requests)
        time.sleep(2)
        return len(site.requests) == before

    with redis.worker(), Writer(redis, store):
        until(lambda: gate.reached.is_set() and stored(store))
        with store.transaction():
            gate.opened.set()
            until(has_paused)
            asked = len(site.requests)
            assert asked < size / 2
            assert sum(map(redis.client.llen, redis.client.keys(f"{PREFIX}:calls:*"))) <= 1
        until(lambda: len(site.requests) > asked)


class ByHand:
    """A writer with one repository on offer, and the calls of the worker that took it."""

    def __init__(self, serve, store, redis):
        add(store, "repo", serve(repository(2)).url("/oai"))
        broker = Broker(redis.url)
        self._client = redis.client
        self.crew = ClusterCrew(broker, Settings(), print, store)
        self.crew.start([register.find(store, "repo")])
        self.crew.news(0.01)
        self.ticket = broker.take()

    def call(self, number, verb, body, token=None):
        call = Call(token or self.ticket.token, number, verb, body)
        self._client.rpush(f"{PREFIX}:calls:{self.ticket.writer}", json.dumps(call._asdict()))
        news = self.crew.news(1)
        return json.loads(self._client.lpop(f"{PREFIX}:answer:{call.token}:{number}")), news


@pytest.fixture
def by_hand(serve, store, redis):
    return ByHand(serve, store, redis)


def test_a_repeated_call_is_stored_once_and_an_unknown_ticket_is_dismissed(by_hand, store):
    brief, _ = by_hand.call(1, "begin", RELEASE)
    batch = next(batches(Settings(), Order(**brief["order"]), brief["state"]))
    assert by_hand.call(2, "batch", batch, token="stranger") == (None, [])
    assert stored(store) == 0
    _, [news] = by_hand.call(2, "batch", batch)
    assert by_hand.call(2, "batch", batch) == ({}, [])
    assert news.report.counts == {"new": 2}


@pytest.mark.parametrize(
    ("verb", "body", "cause"),
    [("begin", "0.1", "install the same on both"), ("batch", {}, "cannot be stored")],
)
def test_a_worker_that_does_not_fit_fails_its_source_and_not_the_writer(by_hand, verb, body, cause):
    answer, [news] = by_hand.call(1, verb, body)
    assert (answer, news.ended) == (None, True)
    assert cause in news.report.error


def test_a_harvest_whose_process_died_has_failed(by_hand, redis):
    calls.end_for(redis.client, by_hand.ticket, Report(error="it died").to_json())
    [news] = by_hand.crew.news(1)
    assert (news.ended, news.report.error) == (True, "it died")


def test_a_recalled_host_stays_taken_until_its_worker_has_stopped(by_hand, redis):
    mine, rival = by_hand.ticket, by_hand.ticket._replace(token="rival")
    assert leases.acquire(redis.client, mine)
    assert leases.renew(redis.client, mine)
    by_hand.crew.stop("repo")
    assert not leases.renew(redis.client, mine)
    leases.release(redis.client, rival)
    assert not leases.acquire(redis.client, rival)
    leases.release(redis.client, mine)
    assert leases.acquire(redis.client, rival)


@pytest.mark.parametrize("serializer", [JSONSerializer, pickle])
def test_a_job_of_another_kind_is_dropped_and_never_called(redis, serializer):
    Queue(PREFIX, connection=redis.client, serializer=serializer).enqueue("os.mkdir", "called")
    said = []
    assert Broker(redis.url, said.append).take() is None
    assert "is no harvest" in said[0]
    assert not Path("called").exists()


@pytest.mark.parametrize("command", ["run", "worker"])
@pytest.mark.parametrize(
    ("password", "cause"), [("wr0ng-word", "cannot be used"), ("wr0ng/word", "is no Redis address")]
)
def test_a_wrong_address_gets_one_line_without_the_password(redis, command, password, cause):
    [line] = harvester(command, "--redis", redis.url.replace(PASSWORD, password), status=1).err.splitlines()
    assert cause in line
    assert "wr0ng" not in line


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "rq", None)
    with pytest.raises(HarvesterError, match=r"pip install .\.\[cluster\]"):
        connect("redis://127.0.0.1:1/0")
