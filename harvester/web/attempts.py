"""Limits on guessing passwords."""

import threading
import time
from collections import deque
from collections.abc import Callable
from ipaddress import IPv6Address, IPv6Network, ip_address
from typing import NamedTuple

WINDOW_SECONDS = 15 * 60

# The limit on a name from anywhere is the loosest, so that one stranger cannot lock a cataloguer out.
_MOST_FOR_NAME_AT_ADDRESS = 5
_MOST_FOR_ADDRESS = 20
_MOST_FOR_NAME = 100


class _Attempt(NamedTuple):
    at: float
    name: str
    address: str


class Attempts:
    """Recent attempts that have not succeeded. Each counts from its start, so parallel ones count too."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._recent: deque[_Attempt] = deque()

    def admit(self, name: str, address: str) -> bool:
        new = _Attempt(self._clock(), name, _network(address))
        with self._lock:
            while self._recent and self._recent[0].at <= new.at - WINDOW_SECONDS:
                self._recent.popleft()
            names_tried = [old.name for old in self._recent if old.address == new.address]
            if (
                names_tried.count(name) >= _MOST_FOR_NAME_AT_ADDRESS
                or len(names_tried) >= _MOST_FOR_ADDRESS
                or sum(old.name == name for old in self._recent) >= _MOST_FOR_NAME
            ):
                return False
            self._recent.append(new)
            return True

    def forgive(self, name: str, address: str) -> None:
        forgiven = (name, _network(address))
        with self._lock:
            self._recent = deque(old for old in self._recent if (old.name, old.address) != forgiven)


def _network(address: str) -> str:
    """One IPv6 subscriber has a whole /64 to send from."""
    try:
        parsed = ip_address(address)
    except ValueError:
        return address
    if isinstance(parsed, IPv6Address):
        return str(parsed.ipv4_mapped or IPv6Network((int(parsed), 64), strict=False))
    return address
