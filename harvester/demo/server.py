"""Serves the sample sites over HTTP on loopback, each on a port of its own."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from mappings.errors import HarvesterError

SITES = Path(__file__).with_name("sites")
HOST = "127.0.0.1"


class _QuietHandler(SimpleHTTPRequestHandler):
    # Windows takes media types from its registry, where any program may have changed them.
    extensions_map = {".html": "text/html", ".txt": "text/plain"}  # noqa: RUF012

    def log_message(self, *_: object, **__: object) -> None:
        """The harvest's report says what was fetched."""


@contextmanager
def sample_sites(ports: Mapping[str, int]) -> Iterator[dict[str, int]]:
    """Starts each named site on its port, or on a free one for 0, and gives the ports in use."""
    with ExitStack() as running:
        yield {name: running.enter_context(_serving(name, port)) for name, port in ports.items()}


@contextmanager
def _serving(name: str, port: int) -> Iterator[int]:
    try:
        server = ThreadingHTTPServer((HOST, port), partial(_QuietHandler, directory=str(SITES / name)))
    except OSError as error:
        raise HarvesterError(
            f"the sample {name} cannot have its port {port}: {error.strerror}; "
            "stop the other demo, or delete the demo folder to start afresh"
        ) from None
    with server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()
