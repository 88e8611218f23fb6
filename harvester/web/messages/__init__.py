"""The product's warnings, reasons and errors in the user's language.

They are made in English all over the product, and many are stored so. Each row of the tables in this folder
is one message, with {} for each value, and its Ukrainian and Russian.
"""

import re
from functools import cache, lru_cache
from importlib.resources import files

from mappings.tables import packaged_table

LANGUAGES = ("uk", "ru")

_QUOTED = re.compile(r'"[^"]*"')
_SEPARATORS = (": ", "; ", ", ")
_LONGEST = 2000


@lru_cache(maxsize=4096)
def translated(message: str, language: str) -> str:
    """What no row fits stays as it is."""
    if language not in LANGUAGES or not message:
        return message
    return _translated(message, LANGUAGES.index(language), depth=6) if len(message) <= _LONGEST else message


@cache
def rows() -> dict[str, list[str]]:
    names = sorted(file.name for file in files(__package__).iterdir() if file.name.endswith(".toml"))
    tables = (packaged_table(__package__, name.removesuffix(".toml")) for name in names)
    return {english: others for table in tables for english, others in table.items()}


def _translated(message: str, column: int, depth: int) -> str:
    """A value may be a message itself, such as a cause. One in quotation marks is somebody's own text."""
    if not depth or _QUOTED.fullmatch(message):
        return message
    if message.startswith(" "):
        return " " + _translated(message[1:], column, depth - 1)
    for parts, others in _patterns():
        if (values := _values(parts, message)) is not None:
            inner = (
                value if before.endswith('"') else _translated(value, column, depth - 1)
                for before, value in zip(parts, values, strict=False)
            )
            return others[column].format(*inner)
    for separator in _SEPARATORS:
        if separator in message:
            parts = message.split(separator, 1)
            return separator.join(_translated(part, column, depth - 1) for part in parts)
    return message


def _values(parts: list[str], message: str) -> list[str] | None:
    """What stands between the parts, if the message is made of them."""
    if len(parts) == 1:
        return [] if message == parts[0] else None
    first, *middle, last = parts
    if not (message.startswith(first) and message[len(first) :].endswith(last)):
        return None
    rest, values = message[len(first) : len(message) - len(last)], []
    for part in filter(None, middle):
        value, found, rest = rest.partition(part)
        if not found:
            return None
        values.append(value)
    return [*values, rest] if all(middle) else None


@cache
def _patterns() -> list[tuple[list[str], list[str]]]:
    """The row with the most words of its own is tried first."""
    found = [(english.split("{}"), others) for english, others in rows().items()]
    return sorted(found, key=lambda pattern: -sum(map(len, pattern[0])))
