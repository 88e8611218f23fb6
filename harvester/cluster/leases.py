"""A host belongs to one ticket at a time, for as long as its worker keeps renewing the lease."""

from collections.abc import Sequence

from redis import Redis

from harvester.cluster.broker import PREFIX, Ticket

# Shares of a lease's time. A harvest ends after FENCE without a renewal, and so before the lease has run out,
# and before the writer, which waits for GRACE, gives away a host whose lease Redis has forgotten.
RENEWAL = 1 / 12
FENCE = 1 / 2
GRACE = 2 / 3

_IF_HELD = "if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 0 end "
_RENEW = (
    _IF_HELD
    + "if redis.call('GET', KEYS[2]) then return 0 end return redis.call('PEXPIRE', KEYS[1], ARGV[2])"
)
_RELEASE = _IF_HELD + "return redis.call('DEL', KEYS[1])"


def acquire(redis: Redis, ticket: Ticket) -> bool:
    return bool(redis.set(_key(ticket.host), ticket.token, nx=True, px=_milliseconds(ticket)))


def renew(redis: Redis, ticket: Ticket) -> bool:
    return bool(
        redis.eval(_RENEW, 2, _key(ticket.host), _revoked(ticket), ticket.token, _milliseconds(ticket))
    )


def release(redis: Redis, ticket: Ticket) -> None:
    redis.eval(_RELEASE, 1, _key(ticket.host), ticket.token)


def revoke(redis: Redis, ticket: Ticket) -> None:
    """Makes the next renewal fail. The host stays taken until its worker has stopped."""
    redis.set(_revoked(ticket), 1, px=_milliseconds(ticket))


def holders(redis: Redis, hosts: Sequence[str]) -> dict[str, str]:
    """The token that holds each host, for those that are held."""
    tokens = redis.mget([_key(host) for host in hosts]) if hosts else []
    return {
        host: token.decode() for host, token in zip(hosts, tokens, strict=True) if isinstance(token, bytes)
    }


def _key(host: str) -> str:
    return f"{PREFIX}:lease:{host}"


def _revoked(ticket: Ticket) -> str:
    return f"{PREFIX}:revoked:{ticket.token}"


def _milliseconds(ticket: Ticket) -> int:
    return round(ticket.lease_seconds * 1000)
