"""Commands in processes of their own that start at once. Not for Windows."""

import multiprocessing
import os
import sys
import time
from pathlib import Path


class Forked:
    """As `scheduling.Command`."""

    def __init__(self, *arguments, cwd=".", env=None):
        self._log = Path(f"command-{time.monotonic_ns()}.log").resolve()
        self._log.touch()
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(["tests.support.warming"])
        self._process = context.Process(target=_run, args=(list(map(str, arguments)), cwd, env, self._log))
        self._process.start()

    @property
    def said(self):
        return self._log.read_text("utf-8")

    def send_signal(self, number):
        os.kill(self._process.pid, number)

    def wait(self, seconds):
        self._process.join(seconds)
        return self._process.exitcode

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.kill()
        self.wait(60)
        print(self.said)
        assert "Traceback" not in self.said


def _run(arguments, cwd, env, log):
    from harvester.cli.main import main

    with log.open("ab") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    os.chdir(cwd)
    os.environ.update(env or {})
    sys.argv[1:] = arguments
    main()
