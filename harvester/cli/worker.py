"""`worker`."""

import os
from typing import TYPE_CHECKING, Annotated

import typer

from harvester.terminal import counted, say

if TYPE_CHECKING:
    from harvester.cluster.broker import Broker

commands = typer.Typer()

# Other users of a machine can read a command line, but not the environment.
REDIS_VARIABLE = "HARVESTER_REDIS"


@commands.command()
def worker(
    redis: Annotated[
        str, typer.Option(metavar="URL", envvar=REDIS_VARIABLE, help="The Redis that the writer uses.")
    ],
    processes: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Sources to harvest at a time.  [default: by the cores]"),
    ] = None,
) -> None:
    """Harvest the sources that `run --redis` queues. Needs no store and no settings file.

    \b
    harvester worker --redis redis://queue.library.example:6379/0
    """
    broker = connect(redis)
    from harvester.cluster.worker import work

    slots = processes or os.cpu_count() or 1
    say(f"Taking up to {counted(slots, 'source')} at a time from {broker.name}. Ctrl-C stops.")
    work(broker, slots)


def connect(url: str) -> "Broker":
    from importlib.util import find_spec

    from mappings.errors import HarvesterError

    if not find_spec("rq"):
        raise HarvesterError(
            '--redis needs the cluster extra; in a clone of dc-harvester, run: pip install ".[cluster]"'
        )
    from harvester.cluster.broker import Broker

    broker = Broker(url, say)
    broker.check()
    return broker
