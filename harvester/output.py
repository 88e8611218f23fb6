"""Files that appear whole or not at all."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from mappings.errors import HarvesterError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a path to write to, which takes the place of `path` when the block ends without an error."""
    target = _checked(path)
    draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}.part")
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)


def write_output(chunks: Iterable[bytes], path: Path | None) -> None:
    """Streams to a file, or to standard output when there is no path or it is `-`."""
    if path is None or str(path) == "-":
        sys.stdout.flush()
        sys.stdout.buffer.writelines(chunks)
        sys.stdout.buffer.flush()
    elif path.exists() and not (path.is_file() or path.is_dir()):
        # A pipe or a device cannot be replaced.
        with path.open("wb") as stream:
            stream.writelines(chunks)
    else:
        with replacing(path) as draft, draft.open("wb") as stream:
            stream.writelines(chunks)


def refuse_overwriting(path: Path | None, store: Path) -> None:
    if path and path.exists() and store.exists() and path.samefile(store):
        raise HarvesterError(f"{path} is the store itself; name another file")


def check_target(path: Path | None, store: Path) -> None:
    """For work that must not be done unless its result can be written."""
    refuse_overwriting(path, store)
    if path and str(path) != "-":
        _checked(path)


def _checked(path: Path) -> Path:
    target = path.resolve()
    if target.is_dir():
        raise HarvesterError(f"{path} is a folder; name a file")
    if not target.parent.is_dir():
        raise HarvesterError(f"{path}: there is no folder {path.parent}; create it first")
    return target
