"""Writes docs/commands.md from the help texts: `python -m harvester.cli.manual FILE`."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer

from harvester.cli.main import app

_WIDTH = 100
_COMMON = ("store", "config")
_OPENING = """\
# Commands

Made from the commands' own help by `make docs`. `python -m harvester` is the same as `harvester`.

Data goes to standard output, in UTF-8; progress and messages go to standard error. The exit status is 0 on
success, 1 on failure and 2 on a wrong call.

Two options are left out below: `--store FILE` names the harvest store (default `harvest.db`), and
`--config FILE` the [settings](settings.md) (default `harvester.toml`).
"""


def manual() -> str:
    return "\n".join([_OPENING, *_sections(typer.main.get_command(app), "harvester")])


def _sections(command: Any, name: str) -> Iterator[str]:
    if inner := getattr(command, "commands", None):
        for word, member in inner.items():
            if not member.hidden:
                yield from _sections(member, f"{name} {word}")
        return
    command.params = [one for one in command.params if one.name not in _COMMON]
    context = typer.Context(command, info_name=name, terminal_width=_WIDTH, help_option_names=[])
    yield f"## {name.removeprefix('harvester ')}\n\n```text\n{command.get_help(context)}\n```\n"


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(manual(), encoding="utf-8", newline="\n")
