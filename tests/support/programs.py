"""Running the product and the outside tools as a user does."""

import json
import os
import shutil
import signal
import subprocess
import sys

import pytest

HARVESTER = [sys.executable, "-m", "harvester"]

# A shell ignores Ctrl-C for a background job, and the commands that the tests start would inherit that.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


def harvester(*arguments, status=0, **options):
    """Runs the command and checks its exit status. `stdout` is bytes; `out` and `err` are text."""
    done = subprocess.run([*HARVESTER, *map(str, arguments)], capture_output=True, timeout=300, **options)
    done.out, done.err = done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")
    assert "Traceback" not in done.err, done.err
    assert done.returncode == status, done.err
    return done


def exported(*arguments):
    """The store's records, as the objects of `export --format jsonl`."""
    lines = harvester("export", "--format", "jsonl", *arguments).stdout.splitlines()
    return [json.loads(line) for line in lines]


def require(program, package):
    """The path of an outside tool. A missing one fails the test in CI, and skips it elsewhere."""
    if path := shutil.which(program):
        return path
    message = f"{program} is missing: install Debian's {package}"
    return pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)
