"""The options that many commands share."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_STORE = Path("harvest.db")

StoreOption = Annotated[Path, typer.Option("--store", metavar="FILE", help="The harvest store.")]
ConfigOption = Annotated[
    Path | None,
    typer.Option(
        "--config", metavar="FILE", help="The settings file.  [default: harvester.toml, if present]"
    ),
]
ProcessesOption = Annotated[
    int | None,
    typer.Option("--processes", metavar="N", min=1, help="Processes to work in.  [default: by the cores]"),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON.")]
