"""Work for child processes, which can run only what they can import."""

import errno
import os


def break_down(parent):
    parent.send("begun")
    raise OSError(errno.ENOSPC, "No space left")


def die(_):
    os._exit(9)


def wait_for_stop(parent):
    parent.send("begun")
    parent.stop.wait()
    parent.send("interrupted")
