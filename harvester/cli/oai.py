"""`harvester oai`."""

import math
from datetime import UTC, date, datetime
from typing import Annotated

import typer

from harvester.cli.options import DEFAULT_STORE, ConfigOption, StoreOption
from harvester.cli.progress import progress, say_report
from harvester.cli.subjects import suggest_after_harvest
from harvester.terminal import say
from mappings.errors import HarvesterError

commands = typer.Typer()


def _datestamp(text: str) -> str:
    """A day stays a day, since every repository understands that."""
    try:
        if ":" not in text:
            return date.fromisoformat(text).isoformat()
        moment = datetime.fromisoformat(text)
        return f"{moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}"
    except (ValueError, OverflowError):
        raise typer.BadParameter(f'"{text}" is no date; try 2026-12-20 or 2026-12-20T10:30:00Z') from None


@commands.command()
def oai(
    url: Annotated[str, typer.Argument(metavar="URL", help="The repository's base URL.")],
    set_spec: Annotated[str | None, typer.Option("--set", metavar="SET", help="Only this set.")] = None,
    since: Annotated[
        str | None,
        typer.Option(
            "--from",
            metavar="DATE",
            parser=_datestamp,
            help="What changed from this day or UTC time on.  [default: since the last harvest]",
        ),
    ] = None,
    delay: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS", min=0, help="The pause between requests.  [default: 1, or the settings']"
        ),
    ] = None,
    prefix: Annotated[
        str | None,
        typer.Option(
            "--format",
            metavar="PREFIX",
            help="The metadata format, such as oai_dc.  [default: the one in use, at first the richest]",
        ),
    ] = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Harvest an OAI-PMH repository.

    Run again, it fetches only changes and deletions, or goes on where it was stopped.

    Example: harvester oai https://repository.example/oai/request --set theses
    """
    from harvester.config.settings import load_settings
    from harvester.oai.harvest import harvest_repository
    from harvester.oai.repository import base_url
    from pipelines.store.connection import Store

    if delay is not None and not math.isfinite(delay):
        raise typer.BadParameter("give a number of seconds", param_hint="--delay")
    settings, base = load_settings(config), base_url(url)
    with Store(store, settings.cataloguing, create=True) as opened, progress(f"Harvesting {base}") as update:
        report = harvest_repository(
            opened, settings, url, set_spec=set_spec, since=since, delay=delay, prefix=prefix,
            on_progress=lambda so_far: update(so_far.summary()),
        )  # fmt: skip
    if report.counts or not report.error:
        say_report(report)
    if report.error:
        raise HarvesterError(report.error)
    if report.interrupted:
        say("Stopped. The same command goes on from here.")
        raise typer.Exit(1)
    suggest_after_harvest(store, settings)
