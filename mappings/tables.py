"""The TOML tables that ship inside the packages, each read once, when it is first needed."""

import tomllib
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

Table = dict[str, Any]


@cache
def packaged_table(package: str, name: str) -> Table:
    """`name` is the file's path within the package, without `.toml`."""
    return tomllib.loads(files(package).joinpath(f"{name}.toml").read_text(encoding="utf-8"))


def tables_in(package: str, folder: str = ".") -> Callable[[str], Table]:
    """A function that gives the tables of one folder by name."""
    return cache(lambda name: packaged_table(package, f"{folder}/{name}"))
