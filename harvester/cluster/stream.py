"""The way back from the jobs to the writer: a Redis stream of JSON messages, with a consumer group.

A job adds a message only when its last one is acknowledged, so a slow writer holds it back and Redis never
fills. Each session of a writer has a stream of its own, and the jobs whose stream is gone end.
"""

import json
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Literal, NamedTuple, TypeVar

from redis import Redis, RedisError

from harvester.cluster.broker import QUEUE

Kind = Literal["begin", "batch", "end"]
_Result = TypeVar("_Result")

# Settling a large site keeps the writer busy for minutes.
_LIFE_SECONDS = 900
_GROUP = "writer"
_LONGEST_PAUSE_SECONDS = 0.5


class Message(NamedTuple):
    job: str
    attempt: str
    """New each time that a worker takes the job."""
    number: int
    kind: Kind
    body: Any


class DismissedError(Exception):
    """The writer no longer waits for this job. What it has not stored will be fetched again."""


class Producer:
    """The end of one attempt at a job."""

    def __init__(self, redis: Redis, key: str, job: str) -> None:
        self._redis = redis
        self._key = key
        self._last = Message(job, uuid.uuid4().hex, 0, "begin", None)
        self._entry: Any = None

    def begin(self, release: str) -> Any:
        """The writer's answer: what to harvest, and how far the store has got with it."""
        self.send("begin", release)
        self.flush()
        if not (answer := insist(lambda: self._redis.getdel(f"{self._key}:{self._last.attempt}"))):
            raise DismissedError
        return json.loads(answer)

    def send(self, kind: Kind, body: object) -> None:
        self._last = self._last._replace(number=self._last.number + 1, kind=kind, body=body)
        text = json.dumps(self._last._asdict())
        self.flush()
        self._entry = insist(lambda: self._redis.xadd(self._key, {"json": text}, nomkstream=True))
        if not self._entry:
            raise DismissedError

    def flush(self) -> None:
        """Waits until the last message is acknowledged."""
        pause = 0.01
        while self._entry and insist(lambda: self._redis.xrange(self._key, self._entry, self._entry)):
            time.sleep(pause)
            pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)


class Consumer:
    """The writer's end."""

    def __init__(self, redis: Redis) -> None:
        self.key = f"{QUEUE}:batches:{uuid.uuid4().hex}"
        self._redis = redis
        redis.xgroup_create(self.key, _GROUP, mkstream=True)
        self.keep_alive()

    def keep_alive(self) -> bool:
        """Whether the stream is still there. That of a killed writer goes away by itself."""
        return bool(self._redis.expire(self.key, _LIFE_SECONDS))

    def consume(self, handle: Callable[[Message], object], wait: float) -> None:
        """Acknowledges a message only after `handle`, and leaves what that returns for the job to fetch."""
        for entry, fields in self._read("0", None) or self._read(">", max(1, round(wait * 1000))):
            message = _parsed(fields)
            if message and (answer := handle(message)):
                self._redis.set(f"{self.key}:{message.attempt}", json.dumps(answer), ex=_LIFE_SECONDS)
            with self._redis.pipeline() as both:
                both.xack(self.key, _GROUP, entry)
                both.xdel(self.key, entry)
                both.execute()

    def _read(self, start: str, block: int | None) -> Any:
        found: Any = self._redis.xreadgroup(_GROUP, _GROUP, {self.key: start}, count=1, block=block)
        return found[0][1] if found else []


def _parsed(fields: dict[bytes, bytes]) -> Message | None:
    try:
        return Message(**json.loads(fields[b"json"]))
    except (KeyError, ValueError, TypeError):
        return None


def insist(call: Callable[[], _Result]) -> _Result:
    """Until Redis answers. A job ends its own process if that takes too long."""
    while True:
        with suppress(RedisError):
            return call()
        time.sleep(0.2)
