"""Filling a store for the tests of search and the portals, and serving the portals."""

import socket
import threading
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from itertools import count

from pipelines.catalogue import intake
from pipelines.store.search.query import search
from pipelines.store.search.syntax import parse
from tests.support.records import MOMENT, capture

_numbers = count(1)


def add(store, title, *statements, url=None, source_name=None, topic=None, **values):
    """Harvests one page, and returns the id of its record."""
    made = capture(url or f"http://lib.example/{next(_numbers)}", *statements, title=title, **values)
    return intake.save(store, replace(made, source_name=source_name, topic=topic)).id


def titles(store, text="", *more, fields=None, filters=(), **options):
    results = search(store, parse(text, fields, filters), *more, **options)
    return [record.description.title for record in results.records]


def set_day(store, day):
    """Day 0 is 2026-12-20, at 10:30."""
    store.clock = lambda: MOMENT + timedelta(days=day)


@contextmanager
def portals(store, settings=None):
    """An HTTP client of a real uvicorn that serves the portals."""
    import httpx
    import uvicorn
    from fastapi import FastAPI

    from harvester.config.settings import Settings
    from harvester.context import Catalogue
    from harvester.portals.routes import router

    app = FastAPI()
    app.state.catalogue = Catalogue(store.path, settings or Settings())
    app.include_router(router)
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, lifespan="off"))
    # The socket listens already, so the first request waits for the server.
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        thread.start()
        try:
            with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
                yield client
        finally:
            server.should_exit = True
            thread.join()
