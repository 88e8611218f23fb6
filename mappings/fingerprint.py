"""One number for all that decides how a record is written: settings, profile files and this package."""

import json
from contextlib import suppress
from dataclasses import asdict
from functools import cache, lru_cache
from hashlib import sha256
from pathlib import Path

from mappings.cataloguing import PROFILE_SETTINGS, Cataloguing, is_profile_file

# These settings show in no record.
_IDLE = ("contact", "oai_page_size")


def fingerprint(cataloguing: Cataloguing) -> int:
    """Positive, and small enough for SQLite and JSON. A profile's file counts by its text, not its path."""
    names = (getattr(cataloguing.rules, setting) for setting in PROFILE_SETTINGS.values())
    return _fingerprint(cataloguing, tuple(map(_state, filter(is_profile_file, names))))


def _state(path: str) -> tuple[int, int] | None:
    with suppress(OSError):
        status = Path(path).stat()
        return status.st_mtime_ns, status.st_size
    return None


@lru_cache(maxsize=32)
def _fingerprint(cataloguing: Cataloguing, _files: object) -> int:
    settings = asdict(cataloguing.agency) | asdict(cataloguing.rules)
    digest = sha256(_code())
    for key, value in settings.items():
        if key in PROFILE_SETTINGS.values() and is_profile_file(value):
            with suppress(OSError):
                digest.update(Path(value).read_bytes())
        elif key not in _IDLE:
            digest.update(json.dumps([key, value]).encode())
    return int.from_bytes(digest.digest()[:6]) + 1


@cache
def _code() -> bytes:
    """A version number would miss a crosswalk that changed between two releases."""
    digest = sha256()
    for path in sorted(Path(__file__).parent.rglob("*")):
        if path.suffix in (".py", ".toml"):
            digest.update(path.read_bytes())
    return digest.digest()
