"""The connection to Redis, and the RQ queue on it. Redis holds nothing that cannot be lost."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry
from rq import Queue
from rq.job import Job
from rq.serializers import JSONSerializer

from mappings.errors import HarvesterError

QUEUE = "dc-harvester"
FUNCTION = "harvester.cluster.job.harvest"

_SOCKET_SECONDS = 10


class HarvestJob(Job):
    """Calls no function but ours, whatever a job in the queue names."""

    success_callback = failure_callback = stopped_callback = None

    def perform(self) -> Any:
        if self.func_name != FUNCTION or self.instance is not None:
            raise HarvesterError(f"job {self.id} is no harvest")
        return super().perform()

    def send_webhooks(self, *_: object, **__: object) -> None:
        pass


class Broker:
    """No message of it ever holds the password."""

    def __init__(self, url: str, say: Callable[[str], None] = lambda _: None) -> None:
        self.redis = _client(url)
        self._options = self.redis.connection_pool.connection_kwargs
        where = self._options.get("path") or f"{self._options.get('host')}:{self._options.get('port', 6379)}"
        self.name = f"Redis at {where}"
        self.queue = Queue(QUEUE, self.redis, serializer=JSONSerializer, job_class=HarvestJob)
        self.say = say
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
        was_down = self.is_down
        try:
            yield
        except RedisError as error:
            self.is_down = True
            if not was_down:
                self.say(f"{self.name} does not answer ({self._cause(error)}); waiting for it")
        else:
            self.is_down = False
            if was_down:
                self.say(f"{self.name} answers again")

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
