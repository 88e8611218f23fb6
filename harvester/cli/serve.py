"""`serve`, and the users who may sign in to it."""

import sys
from typing import Annotated

import typer

from harvester.cli.options import DEFAULT_STORE, ConfigOption, StoreOption
from harvester.terminal import say, show

commands = typer.Typer()
user = typer.Typer(no_args_is_help=True, help="Manage the cataloguers who may sign in to the web catalogue.")
commands.add_typer(user, name="user")

NameArgument = Annotated[str, typer.Argument(metavar="NAME", help="The name to sign in with.")]


@commands.command()
def serve(
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The address to listen on; 0.0.0.0 for the whole network.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free port.")] = 8000,
    schedule: Annotated[bool, typer.Option("--schedule", help="Also harvest sources when due.")] = False,
    store: StoreOption = DEFAULT_STORE,
    config: ConfigOption = None,
) -> None:
    """Serve the catalogue, the editor, OAI-PMH and SRU.

    Anyone who reaches it may read. While there are no users, a one-time link is printed, which leads to the
    set-up of a new catalogue.

    Example: harvester serve --port 8080 --schedule
    """
    from harvester.config.settings import DEFAULT_PATH, load_settings
    from harvester.server import running

    running.serve(
        store, load_settings(config), config or DEFAULT_PATH, host=host, port=port, schedule=schedule
    )


@user.command("add")
def add_user(
    name: NameArgument,
    cataloguer: Annotated[
        bool, typer.Option("--cataloguer", help="A new user may not change settings and users.")
    ] = False,
    store: StoreOption = DEFAULT_STORE,
) -> None:
    """Add a user, or give one a new password.

    The password is asked for on a terminal; otherwise it is the first line of standard input.

    Example: harvester user add olena
    """
    from pipelines.store.connection import Store
    from pipelines.store.users import set_user

    password = _password()
    with Store(store, create=not store.exists()) as opened:
        is_new = set_user(opened, name, password, is_administrator=not cataloguer)
    say(f"Added {name} to {store}." if is_new else f"{name} has a new password and is signed out everywhere.")


@user.command("list")
def list_users(store: StoreOption = DEFAULT_STORE) -> None:
    """List the cataloguers, with the day each was added.

    Example: harvester user list
    """
    from pipelines.store.connection import Store
    from pipelines.store.users import all_users

    with Store(store) as opened:
        found = all_users(opened)
    for one in found:
        show(f"{one.name}\t{one.added:%Y-%m-%d}")
    if not found:
        say("There are no users yet. Add one with: harvester user add NAME")


@user.command("remove")
def remove(name: NameArgument, store: StoreOption = DEFAULT_STORE) -> None:
    """Remove a cataloguer and end their sessions. Their edits stay.

    Example: harvester user remove olena
    """
    from pipelines.store.connection import Store
    from pipelines.store.users import remove_user

    with Store(store) as opened:
        remove_user(opened, name)
    say(f"Removed {name}.")


def _password() -> str:
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))
    from mappings.errors import HarvesterError

    try:
        # A byte-order mark comes with what PowerShell pipes and what Notepad saves.
        return sys.stdin.buffer.readline().decode("utf-8-sig").rstrip("\r\n")
    except UnicodeDecodeError:
        raise HarvesterError("the password on standard input is not UTF-8; type it on a terminal") from None
