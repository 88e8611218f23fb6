"""Work for child processes, which can run only what they can import."""

import errno
import os
import time


def break_down(send):
    send("begun")
    raise OSError(errno.ENOSPC, "No space left")


def die(_):
    os._exit(9)


def wait_for_ever(send):
    try:
        send("begun")
        while True:
            time.sleep(0.05)
    except KeyboardInterrupt:
        send("interrupted")
