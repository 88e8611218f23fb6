"""The connection to Redis, and the RQ queue of tickets on it. Redis holds nothing that cannot be lost."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import urlsplit

from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry
from rq import Queue
from rq.exceptions import DequeueTimeout, DeserializationError
from rq.serializers import JSONSerializer

from mappings.errors import HarvesterError

PREFIX = "dc-harvester"

_SOCKET_SECONDS = 10


class Ticket(NamedTuple):
    """One worker's turn at one source. A source that changes hands gets a new ticket."""

    token: str
    writer: str
    host: str
    lease_seconds: float


class Broker:
    """For any number of threads. No message of it ever holds the password."""

    def __init__(self, url: str, say: Callable[[str], None] = lambda _: None) -> None:
        self.url = url
        self.redis = _client(url)
        self._options = self.redis.connection_pool.connection_kwargs
        where = self._options.get("path") or f"{self._options.get('host')}:{self._options.get('port', 6379)}"
        self.name = f"Redis at {where}"
        self._queue = Queue(PREFIX, connection=self.redis, serializer=JSONSerializer)
        self._say = say
        self.is_down = False

    def check(self) -> None:
        try:
            self.redis.ping()
        except (RedisError, TypeError) as error:
            advice = "check that it is running, and the address and password in --redis"
            raise HarvesterError(f"{self.name} cannot be used ({self._cause(error)}); {advice}") from None

    @contextmanager
    def outage_tolerated(self) -> Iterator[None]:
        """Leaves the block when Redis fails, and tells of an outage once."""
        try:
            yield
        except RedisError as error:
            was_down, self.is_down = self.is_down, True
            if not was_down:
                self._say(f"{self.name} does not answer ({self._cause(error)}); waiting for it")
        else:
            was_down, self.is_down = self.is_down, False
            if was_down:
                self._say(f"{self.name} answers again")

    def offer(self, ticket: Ticket, description: str) -> None:
        self._queue.enqueue_call(
            "harvest", kwargs=ticket._asdict(), job_id=ticket.token, description=description
        )

    def offered(self) -> set[str]:
        return set(self._queue.job_ids)

    def take(self) -> Ticket | None:
        """Waits a second for one. Unlike RQ's own worker, this never calls the function that a job names."""
        try:
            taken = Queue.dequeue_any([self._queue], 1, self.redis, serializer=JSONSerializer)
        except DequeueTimeout:
            return None
        if taken is None:
            return None
        job, _ = taken
        self.withdraw(job.id)
        try:
            return Ticket(**job.kwargs)
        except (DeserializationError, TypeError):
            self._say(f"job {job.id} in the queue is no harvest, and was dropped")
            return None

    def withdraw(self, token: str) -> None:
        self._queue.remove(token)
        self._queue.intermediate_queue.remove(token)
        self.redis.delete(self._queue.job_class.key_for(token))

    def _cause(self, error: Exception) -> str:
        cause, password = str(error).rstrip("."), self._options.get("password")
        return cause.replace(password, "***") if password else cause


def _client(url: str) -> Redis:
    try:
        # An unescaped / ? or # cuts a password in two, and its halves would pass for a host and a path.
        if url.count("@") != urlsplit(url).netloc.count("@"):
            raise ValueError
        return Redis.from_url(
            url,
            socket_timeout=_SOCKET_SECONDS,
            socket_connect_timeout=_SOCKET_SECONDS,
            retry=Retry(NoBackoff(), 0),
        )
    except (ValueError, TypeError):
        raise HarvesterError(
            "--redis is no Redis address; write redis://:PASSWORD@HOST:6379/0, "
            "with / ? # and % in the password as %2F, %3F, %23 and %25"
        ) from None
