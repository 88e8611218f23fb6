"""`harvester rebuild` and `harvester backup`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from harvester.cli.options import DEFAULT_STORE, ConfigOption, ProcessesOption, StoreOption
from harvester.cli.progress import progress
from harvester.terminal import counted, say

commands = typer.Typer()


@commands.command()
def rebuild(
    processes: ProcessesOption = None, store: StoreOption = DEFAULT_STORE, config: ConfigOption = None
) -> None:
    """Derive every record again, without the network.

    Run it after an upgrade, or after changing the agency or the profile. Corrections are kept.

    Example: harvester rebuild --config harvester.toml
    """
    from harvester import rebuilding
    from harvester.config.settings import load_settings
    from pipelines.store.connection import Store

    total = changed = 0
    with Store(store, load_settings(config).cataloguing) as opened, progress("Rebuilding") as update:
        for has_changed in rebuilding.rebuild(opened, processes):
            total += 1
            changed += has_changed
            update(counted(total, "record"))
    say(f"Rebuilt {counted(total, 'record')}; {counted(changed, 'description')} changed")


@commands.command()
def backup(
    place: Annotated[
        str | None,
        typer.Argument(metavar="FILE", help="A file, or a folder.  [default: beside the store]"),
    ] = None,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Copy the store consistently, even during a harvest.

    The copy is a store like any other: to restore it, use it in place of the original.

    Example: harvester backup backups/
    """
    from harvester.config.settings import load_settings
    from harvester.output import refuse_overwriting, replacing
    from pipelines.store.connection import Store

    with Store(store, load_settings(config).cataloguing) as opened:
        target = Path(place) if place else store.parent
        if place and place.endswith(("/", os.sep)):
            target.mkdir(parents=True, exist_ok=True)
        if target.is_dir():
            target /= f"{store.stem}-{opened.clock().astimezone():%Y%m%d-%H%M%S}{store.suffix}"
        refuse_overwriting(target, store)
        with replacing(target) as draft:
            opened.copy_to(draft)
    say(f"Copied {store} to {target}")
