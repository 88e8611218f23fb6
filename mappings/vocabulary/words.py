"""The words that records are given in the language of cataloguing."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def table(name: str) -> dict[str, Any]:
    """One of this package's data files."""
    return tomllib.loads(files(__package__).joinpath(f"{name}.toml").read_text(encoding="utf-8"))


@cache
def words_in(language: str) -> Mapping[str, str]:
    return {key: forms[language] for key, forms in table("words").items()}


def role_label(role: str, language: str) -> str:
    """A role that is not in the list stays as the page has it."""
    return str(table("roles").get(role, {}).get(language, role))


def relator_code(role: str) -> str:
    """The code for UNIMARC's $4."""
    roles = table("roles")
    return str(roles.get(role, roles["other"])["code"])
