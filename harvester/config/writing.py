"""Changing keys of the settings file, and leaving the rest of it as its owner wrote it."""

import os
import re
import shutil
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path

from harvester.config.settings import Settings, load_settings, settings_from_json
from mappings.errors import HarvesterError
from mappings.textfiles import read_text

Changes = Mapping[tuple[str, str], object]
"""New values by section and key."""


def starter_text() -> str:
    return (files(__package__) / "starter.toml").read_text("utf-8")


def settings_on_file(path: Path) -> Settings:
    return load_settings(path) if path.exists() else Settings()


def write_settings(path: Path, changes: Changes) -> Settings:
    """Writes nothing unless the result is valid. Returns all that the file then says."""
    import tomlkit

    settings_on_file(path)
    text = read_text(path) if path.exists() else starter_text()
    document = tomlkit.parse(_with_examples_opened(text, changes))
    for (section, key), value in changes.items():
        document.setdefault(section, tomlkit.table())[key] = value
    settings_from_json(document.unwrap(), path.name)
    has_windows_lines = path.exists() and b"\r" in path.read_bytes()
    _replace(path.resolve(), document.as_string(), "\r\n" if has_windows_lines else "\n")
    return load_settings(path)


def _with_examples_opened(text: str, changes: Changes) -> str:
    """A key that the starter file shows behind a # is set in that place, beside its explanation."""
    examples = set(starter_text().splitlines())
    lines, section = text.split("\n"), ""
    for at, line in enumerate(lines):
        if heading := re.match(r"\s*\[(.*?)\]", line):
            section = heading[1]
        elif line in examples and (found := re.match(r"# (\w+) = ", line)) and (section, found[1]) in changes:
            is_set = re.search(rf"""(?m)^\s*["']?{found[1]}["']?\s*=""", text)
            lines[at] = line if is_set else line.removeprefix("# ")
    return "\n".join(lines)


def _replace(path: Path, text: str, newline: str) -> None:
    draft = path.with_name(f".{path.name}.part")
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(0, "Permission denied")
        draft.write_text(text, "utf-8", newline=newline)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        draft.unlink(missing_ok=True)
        raise HarvesterError(f"{path} cannot be written: {error.strerror}") from None
