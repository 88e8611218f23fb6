"""`harvester delivery`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from harvester import terminal
from harvester.cli.formats import OutputOption, ProfileOption, check_form
from harvester.cli.options import DEFAULT_STORE, ConfigOption, StoreOption
from harvester.terminal import say

if TYPE_CHECKING:
    from pipelines.catalogue.deliveries import Counts, Delivery, Destination
    from pipelines.store.connection import Store

commands = typer.Typer()
delivery = typer.Typer(help="Send a library system what is new, changed and deleted.", no_args_is_help=True)
commands.add_typer(delivery, name="delivery")

Name = Annotated[str, typer.Argument(metavar="NAME", help="The destination, such as IRBIS or Koha.")]
Form = Annotated[str | None, typer.Option("--format", metavar="F", help="A format of `export`.")]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="utf-8, or cp1251 for IRBIS.")]
ApprovedOnly = Annotated[
    bool | None, typer.Option("--approved-only/--all-records", help="Whether it takes only approved records.")
]


@delivery.command()
def add(
    name: Name,
    form: Form = None,
    profile: ProfileOption = None,
    encoding: Encoding = None,
    approved_only: ApprovedOnly = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Add a destination, or change one. The names IRBIS and Koha bring their format and profile.

    Example: harvester delivery add IRBIS --encoding cp1251 --approved-only
    """
    from pipelines.catalogue import deliveries

    with _open(store, config, create=True) as opened:
        key = name.strip().casefold()
        known = [one for one in deliveries.destinations(opened) if one.name.casefold() == key]
        presets = [one for one in deliveries.PRESETS.values() if one.name.casefold() == key]
        if not (form or known or presets):
            raise typer.BadParameter("give the destination's format, such as --format unimarc")
        before = [*known, *presets, deliveries.Destination(name, form or "")][0]
        destination = _changed(before._replace(name=name), form, profile, encoding, approved_only)
        saved = (deliveries.change if known else deliveries.add)(opened, destination)
    say(f"{'Changed' if known else 'Added'} {_described(saved)}")


@delivery.command()
def send(
    name: Name,
    output: OutputOption = None,
    everything: Annotated[bool, typer.Option("--all", help="Also the records that it has already.")] = False,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Write what is new, changed and deleted since the last delivery. With no news, no file is written.

    Example: harvester delivery send Koha -o koha.mrc
    """
    from harvester.output import check_target, write_output
    from pipelines.catalogue import deliveries

    check_target(output, store)
    with _open(store, config) as opened:
        destination = deliveries.named(opened, name)
        check_form(destination.format, destination.encoding, output)
        made = deliveries.deliver(opened, name, everything)
        if made is None:
            say(f"Nothing has changed for {destination.name} since its last delivery")
            return
        say(f"Delivery {made.number} to {made.destination}: {_counts(made)}")
        write_output(deliveries.fetch(opened, name, made.number)[1], output)


@delivery.command()
def fetch(
    name: Name,
    number: Annotated[int | None, typer.Argument(help="The delivery's number; else the latest.")] = None,
    output: OutputOption = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Write an earlier delivery again, exactly as it was.

    Example: harvester delivery fetch Koha 3 -o koha.mrc
    """
    from harvester.output import check_target, write_output
    from pipelines.catalogue import deliveries

    check_target(output, store)
    with _open(store, config) as opened:
        made, chunks = deliveries.fetch(opened, name, number)
        check_form(made.format, made.encoding, output)
        write_output(chunks, output)


@delivery.command("list")
def list_(store: StoreOption = DEFAULT_STORE, config: ConfigOption = None) -> None:
    """List the destinations, with what waits for each and its deliveries.

    Example: harvester delivery list
    """
    from mappings.errors import HarvesterError
    from pipelines.catalogue import deliveries

    with _open(store, config) as opened:
        if not deliveries.destinations(opened):
            say("There is no destination yet; try: harvester delivery add Koha")
        for destination in deliveries.destinations(opened):
            try:
                news = f"Waiting: {_counts(deliveries.waiting(opened, destination.name))}"
            except HarvesterError as error:
                news = str(error)
            made = (
                f"  {one.number}. {one.made.astimezone():%Y-%m-%d %H:%M}: {_counts(one)}"
                for one in deliveries.history(opened, destination.name)
            )
            terminal.show("\n".join([_described(destination), f"  {news}", *made]))


@delivery.command()
def remove(name: Name, store: StoreOption = DEFAULT_STORE, config: ConfigOption = None) -> None:
    """Forget a destination and its deliveries.

    Example: harvester delivery remove Koha
    """
    from pipelines.catalogue import deliveries

    with _open(store, config) as opened:
        deliveries.remove(opened, name)
    say(f"Removed {name}")


def _open(path: Path, config: Path | None, *, create: bool = False) -> "Store":
    from harvester.config.settings import load_settings
    from pipelines.store.connection import Store

    return Store(path, load_settings(config).cataloguing, create=create)


def _changed(
    before: "Destination",
    form: str | None,
    profile: str | None,
    encoding: str | None,
    approved_only: bool | None,
) -> "Destination":
    """Another format keeps the profile and the encoding only if it can take them."""
    from mappings.exports import FORMATS, format_named
    from mappings.marc.profiles import TWINS

    chosen = format_named(form or before.format)
    fits = chosen.family == FORMATS[before.format].family
    kept = before.profile if fits else TWINS.get((before.profile, chosen.family or ""), "")
    return before._replace(
        format=form or before.format,
        profile=kept if profile is None else profile,
        encoding=encoding or (before.encoding if before.encoding in chosen.encodings else "utf-8"),
        approved_only=before.approved_only if approved_only is None else approved_only,
    )


def _described(destination: "Destination") -> str:
    profile = [f"profile {destination.profile}"] if destination.profile else []
    records = "approved records only" if destination.approved_only else "all records"
    return f"{destination.name}: {', '.join([destination.format, *profile, destination.encoding, records])}"


def _counts(counts: "Counts | Delivery") -> str:
    return f"{counts.new:,} new, {counts.changed:,} changed, {counts.deleted:,} deleted"
