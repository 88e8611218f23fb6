"""Workers call the writer in JSON, and wait for its answer.

A worker has one call open at a time, so a slow writer holds it back and Redis never fills. It repeats a call
until it is answered, and the writer knows a repeated one by its number.
"""

import json
import time
from contextlib import suppress
from typing import Any, Literal, NamedTuple

from redis import Redis

from harvester.cluster.broker import PREFIX, Broker, Ticket

Verb = Literal["begin", "batch", "end"]

# Settling a large site keeps the writer busy for minutes.
_PATIENCE_SECONDS = 900
_WAIT_SECONDS = 2
_ANSWER_SECONDS = 60


class Call(NamedTuple):
    token: str
    number: int
    verb: Verb
    body: Any


class DismissedError(Exception):
    """The writer is gone, or no longer knows the ticket. What it has not answered will be fetched again."""


class Line:
    """A worker's end."""

    def __init__(self, broker: Broker, ticket: Ticket) -> None:
        self._broker = broker
        self._ticket = ticket
        self._calls = 0

    def call(self, verb: Verb, body: object) -> dict[str, Any]:
        self._calls += 1
        call = Call(self._ticket.token, self._calls, verb, body)
        message = json.dumps(call._asdict())
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            with self._broker.outage_tolerated():
                if reply := self._exchange(call, message):
                    answer: dict[str, Any] | None = json.loads(reply)
                    if answer is None:
                        break
                    return answer
            if self._broker.is_down:
                time.sleep(0.2)
        raise DismissedError

    def _exchange(self, call: Call, message: str) -> bytes | str | None:
        _post(self._broker.redis, self._ticket, message)
        reply = self._broker.redis.blpop([_outbox(call)], _WAIT_SECONDS)
        return reply[1] if reply else None


def end_for(redis: Redis, ticket: Ticket, report: dict[str, Any]) -> None:
    """The last call of a harvest whose process died. Nobody waits for the answer."""
    _post(redis, ticket, json.dumps(Call(ticket.token, 0, "end", report)._asdict()))


def next_call(redis: Redis, writer: str, wait: float) -> Call | None:
    if message := redis.blpop([_inbox(writer)], wait):
        with suppress(ValueError, TypeError):
            return Call(**json.loads(message[1]))
    return None


def answer(redis: Redis, call: Call, reply: dict[str, Any] | None) -> None:
    """None dismisses the worker."""
    _push(redis, _outbox(call), json.dumps(reply), _ANSWER_SECONDS)


def _post(redis: Redis, ticket: Ticket, message: str) -> None:
    inbox = _inbox(ticket.writer)
    if redis.lpos(inbox, message) is None:
        _push(redis, inbox, message, _PATIENCE_SECONDS)


def _push(redis: Redis, key: str, message: str, seconds: int) -> None:
    """What nobody comes for goes away by itself."""
    with redis.pipeline() as both:
        both.rpush(key, message)
        both.expire(key, seconds)
        both.execute()


def _inbox(writer: str) -> str:
    return f"{PREFIX}:calls:{writer}"


def _outbox(call: Call) -> str:
    return f"{PREFIX}:answer:{call.token}:{call.number}"
