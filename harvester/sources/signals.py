"""Ctrl-C, or a service manager's request to stop."""

import signal
from threading import Event


def stop_on_signals() -> Event:
    """The first signal sets the event. A second one raises KeyboardInterrupt."""
    stop = Event()

    def handle(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    for name in ("SIGINT", "SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), handle)
    return stop
