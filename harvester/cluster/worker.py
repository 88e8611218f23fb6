"""A worker: takes tickets, and keeps a host's lease alive for as long as a child process harvests it."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from threading import Event, Thread

from harvester.cluster import calls, leases
from harvester.cluster.broker import Broker, Ticket
from harvester.cluster.errand import carry_out
from harvester.report import Report
from harvester.sources.child import Child

_PAUSE_SECONDS = 0.1


class Worker:
    def __init__(self, broker: Broker, say: Callable[[str], None], stop: Event) -> None:
        self._broker = broker
        self._say = say
        self._stop = stop

    def work(self, slots: int) -> None:
        """Harvests up to `slots` sources at a time, until it is told to stop and has handed them back."""
        faults: list[Exception] = []

        def fill_slot() -> None:
            try:
                self._take_tickets()
            except Exception as error:
                # A slot that breaks down ends them all, rather than leave a worker that only seems whole.
                faults.append(error)
                self._stop.set()

        threads = [Thread(target=fill_slot, daemon=True) for _ in range(slots)]
        for thread in threads:
            thread.start()
        while any(thread.is_alive() for thread in threads):
            time.sleep(_PAUSE_SECONDS)
        if faults:
            raise faults[0]

    def _take_tickets(self) -> None:
        while not self._stop.is_set():
            ticket = None
            with self._broker.outage_tolerated():
                taken = self._broker.take()
                ticket = taken if taken and leases.acquire(self._broker.redis, taken) else None
            if ticket:
                self._harvest(ticket)
            elif self._broker.is_down:
                time.sleep(1)

    def _harvest(self, ticket: Ticket) -> None:
        with tempfile.TemporaryDirectory(prefix="dc-harvester-", ignore_cleanup_errors=True) as scratch:
            work = partial(carry_out, self._broker.url, ticket, scratch)
            child = Child(work, patience=ticket.lease_seconds * leases.FENCE)
            try:
                self._supervise(ticket, child)
            finally:
                child.kill()
        with self._broker.outage_tolerated():
            if child.failure:
                self._say(f"{ticket.host}: {child.failure}")
                calls.end_for(
                    self._broker.redis, ticket, Report(error=f"on a worker: {child.failure}").to_json()
                )
            leases.release(self._broker.redis, ticket)

    def _supervise(self, ticket: Ticket, child: Child) -> None:
        next_renewal = 0.0
        while not child.is_over:
            if self._stop.is_set():
                child.stop()
            if time.monotonic() >= next_renewal:
                next_renewal = time.monotonic() + ticket.lease_seconds * leases.RENEWAL
                with self._broker.outage_tolerated():
                    if not leases.renew(self._broker.redis, ticket):
                        self._say(f"{ticket.host}: given up, since its lease has ended")
                        return
                    child.reassure()
            time.sleep(_PAUSE_SECONDS)
            for message in child.receive():
                self._say(f"{ticket.host}: {message}")
