"""The worker's half of a harvest. It runs in a process of its own, and has only what the writer tells it."""

import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib.metadata import version
from typing import Any

from harvester.cluster.broker import Broker, Ticket
from harvester.cluster.calls import DismissedError, Line
from harvester.config.settings import Settings, settings_from_json
from harvester.report import Report
from harvester.sources.child import Send
from mappings.errors import HarvesterError

RELEASE = version("dc-harvester")


def carry_out(redis_url: str, ticket: Ticket, scratch: str, tell: Send) -> None:
    """Temporary files go to `scratch`, which the worker removes even when this process is killed."""
    tempfile.tempdir = scratch
    line = Line(Broker(redis_url), ticket)
    with suppress(DismissedError):
        brief = line.call("begin", RELEASE)
        tell(f"harvesting {brief['url']}")
        harvest = _crawl if brief["kind"] == "site" else _read_repository
        try:
            settings = settings_from_json(brief["settings"])
            report = harvest(settings, brief["order"], brief["state"], partial(line.call, "batch"))
        except HarvesterError as error:
            report = Report(error=str(error))
        except KeyboardInterrupt:
            report = Report(interrupted=True)
        line.call("end", report.to_json())
        tell(report.error or ("handed back" if report.interrupted else "done"))


def _crawl(settings: Settings, order: Any, state: Any, send: Callable[[Any], Any]) -> Report:
    from harvester.crawl.job import Job
    from harvester.crawl.remote import crawl_remote

    return crawl_remote(settings, Job.from_json(order), state, send)


def _read_repository(settings: Settings, order: Any, state: Any, send: Callable[[Any], Any]) -> Report:
    from harvester.oai.listing import Order, batches

    for batch in batches(settings, Order(**order), state):
        send(batch)
    return Report()
