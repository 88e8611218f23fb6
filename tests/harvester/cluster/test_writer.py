"""The writer, with messages sent by hand."""

import json

import pytest

from harvester.cluster import halves
from harvester.cluster.broker import Broker
from harvester.cluster.stream import Message
from harvester.cluster.writer import Writer
from harvester.config.settings import Settings
from harvester.net.client import release
from harvester.report import Report
from harvester.sources import register
from tests.support.cluster import RedisServer
from tests.support.scheduling import add, repository, stored, until


class ByHand:
    """A writer with the job of one repository in the queue."""

    def __init__(self, serve, store, redis):
        add(store, "repo", serve(repository(2)).url("/oai"))
        self.redis = redis
        self.writer = Writer(Broker(redis.url), store)
        self.writer.start([register.find(store, "repo")], Settings())
        self.writer.poll(0.01)
        [self.job] = redis.queue.jobs
        [self.stream] = self.job.args

    def send(self, number, kind, body, **other):
        message = Message(self.job.id, "first", number, kind, body)._replace(**other)
        self.redis.client.xadd(self.stream, {"json": json.dumps(message._asdict())})
        progress = self.writer.poll(1)
        assert self.redis.client.xlen(self.stream) == 0
        return progress

    def first_batch(self):
        self.send(1, "begin", release())
        batches = []
        halves.fetch(json.loads(self.redis.client.get(f"{self.stream}:first")), batches.append)
        return next(batch for batch in batches if batch["captures"])


@pytest.fixture
def by_hand(serve, store):
    with RedisServer() as redis:
        yield ByHand(serve, store, redis)


def test_a_repeated_batch_is_stored_once_and_that_of_a_stranger_never(by_hand, store):
    batch = by_hand.first_batch()
    assert by_hand.send(2, "batch", batch, job="stranger") == []
    assert by_hand.send(2, "batch", batch, attempt="older") == []
    assert stored(store) == 0
    [progress] = by_hand.send(2, "batch", batch)
    assert by_hand.send(2, "batch", batch) == []
    assert progress.report.counts == {"new": 2}


def test_a_gap_in_the_messages_gives_the_source_a_new_job(by_hand):
    by_hand.first_batch()
    assert by_hand.send(3, "end", Report().to_json()) == []
    until(lambda: by_hand.writer.poll(0.01) or set(by_hand.redis.queue.job_ids) - {by_hand.job.id})
    assert by_hand.job.get_status() == "canceled"


def test_a_worker_of_another_release_fails_its_source(by_hand):
    [progress] = by_hand.send(1, "begin", "0.1")
    assert progress.ended
    assert "install the same on both" in progress.report.error


def test_a_batch_that_makes_no_sense_fails_its_source_and_not_the_writer(by_hand):
    by_hand.send(1, "begin", release())
    by_hand.redis.client.xadd(by_hand.stream, {"json": "["})
    assert by_hand.writer.poll(1) == []
    [progress] = by_hand.send(2, "batch", {})
    assert progress.ended
    assert "cannot be stored" in progress.report.error
