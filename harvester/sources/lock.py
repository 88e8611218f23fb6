"""Locks beside a store. They are the operating system's, and so end with their process."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout

Purpose = Literal["run", "watch"]
"""One run works on a store at a time. A watch only shows by its lock that it is there."""

# Outlasts the instant for which `is_locked` holds the lock.
_PATIENCE_SECONDS = 1.0


@contextmanager
def locked(store_path: Path, purpose: Purpose = "run", patience: float = _PATIENCE_SECONDS) -> Iterator[bool]:
    """Gives whether the lock was got."""
    lock = FileLock(f"{store_path.resolve()}.{purpose}-lock")
    try:
        lock.acquire(timeout=patience)
    except Timeout:
        yield False
        return
    try:
        yield True
    finally:
        lock.release()


def is_locked(store_path: Path, purpose: Purpose = "run") -> bool:
    try:
        with locked(store_path, purpose, patience=0) as got:
            return not got
    except OSError:
        # A reader who may not touch the lock has to take the store's word that a run is under way.
        return True
