"""Puts the commands together, and turns every expected failure into one line."""

import io
import logging
import os
import sqlite3
import sys
from importlib import import_module
from typing import Annotated

import typer

from harvester.explaining import explain
from harvester.terminal import say, show
from mappings.errors import HarvesterError

# Each has a `commands` group. This is their order in the help.
_MODULES = (
    "start", "crawl", "oai", "files", "export", "deliveries", "search", "records", "sources", "withdrawals",
    "upkeep", "subjects", "authority", "validate", "serve", "worker",
)  # fmt: skip

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _module in _MODULES:
    app.add_typer(import_module(f"harvester.cli.{_module}").commands)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        show(f"dc-harvester {version('dc-harvester')}")
        raise typer.Exit


@app.callback()
def harvester(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Harvest library web sites into UNIMARC, MARC 21 and RDF records.

    New here? Try: harvester demo
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # Windows gives a pipe the system's code page, which cannot hold every title.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Any command may be the first to open an older store.
    upgrade_log = logging.getLogger("pipelines.store.upgrading")
    upgrade_log.setLevel(logging.INFO)
    upgrade_log.addHandler(logging.StreamHandler())
    upgrade_log.propagate = False
    try:
        try:
            # Windows would take a regular expression such as ".*" for a pattern of file names.
            app(prog_name="harvester", windows_expand_args=False)
        finally:
            sys.stdout.flush()
    except (HarvesterError, OSError, sqlite3.DatabaseError) as error:
        if not isinstance(error, BrokenPipeError):
            say(f"harvester: {' '.join(explain(error).splitlines())}")
        # What is still buffered would fail again at exit, with a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
