"""`harvester withdrawals`: deciding on what a harvest has held back."""

from collections import Counter
from typing import Annotated

import typer

from harvester.cli.options import DEFAULT_STORE, ConfigOption, StoreOption
from harvester.terminal import counted, say, show

commands = typer.Typer()
withdrawals = typer.Typer(no_args_is_help=True)
commands.add_typer(withdrawals, name="withdrawals", help="Decide on withdrawals that were held back.")

_SourceArgument = Annotated[str, typer.Argument(metavar="SOURCE", help="As `withdrawals list` names it.")]


@withdrawals.command("list")
def list_(store: StoreOption = DEFAULT_STORE, config: ConfigOption = None) -> None:
    """Show the sources of which a large share would be withdrawn, and why.

    Example: harvester withdrawals list
    """
    from harvester.config.settings import load_settings
    from pipelines.catalogue import withdrawing
    from pipelines.store.connection import Store

    with Store(store, load_settings(config).cataloguing) as opened:
        groups = withdrawing.held_back(opened)
    for group in groups:
        show(f"{group.source}: {group.records:,} of {counted(group.total, 'record')}")
        for cause, count in Counter(one.cause for one in group.withdrawals).most_common():
            example = next(one.address for one in group.withdrawals if one.cause == cause)
            show(f"  {count:,} such as {example}: {withdrawing.REASONS[cause]}")
    say("Next: harvester withdrawals confirm SOURCE, or keep SOURCE" if groups else "Nothing is held back.")


@withdrawals.command()
def confirm(source: _SourceArgument, store: StoreOption = DEFAULT_STORE, config: ConfigOption = None) -> None:
    """Withdraw a source's records that were held back.

    Example: harvester withdrawals confirm library.example
    """
    from harvester.config.settings import load_settings
    from pipelines.catalogue import withdrawing
    from pipelines.store.connection import Store

    with Store(store, load_settings(config).cataloguing) as opened:
        say(f"Withdrew {counted(withdrawing.confirm(opened, source), 'record')}")


@withdrawals.command()
def keep(source: _SourceArgument, store: StoreOption = DEFAULT_STORE, config: ConfigOption = None) -> None:
    """Keep them in the catalogue, for as long as the same fault lasts.

    Example: harvester withdrawals keep library.example
    """
    from harvester.config.settings import load_settings
    from pipelines.catalogue import withdrawing
    from pipelines.store.connection import Store

    with Store(store, load_settings(config).cataloguing) as opened:
        say(f"Kept {counted(withdrawing.keep(opened, source), 'record')}")
