"""One run at a time on a store. The lock is the operating system's, and so ends with its process."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

# Outlasts the instant for which `is_locked` holds the lock.
_PATIENCE_SECONDS = 1.0


@contextmanager
def run_lock(store_path: Path, patience: float = _PATIENCE_SECONDS) -> Iterator[bool]:
    """Gives whether the lock was got."""
    lock = FileLock(f"{store_path.resolve()}.run-lock")
    try:
        lock.acquire(timeout=patience)
    except Timeout:
        yield False
        return
    try:
        yield True
    finally:
        lock.release()


def is_locked(store_path: Path) -> bool:
    try:
        with run_lock(store_path, patience=0) as got:
            return not got
    except OSError:
        # A reader who may not touch the lock has to take the store's word that a run is under way.
        return True
