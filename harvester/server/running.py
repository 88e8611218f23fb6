"""Running the web application."""

import os
import socket
import sys
import webbrowser
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from threading import Thread

import uvicorn
from fastapi import FastAPI

from harvester.config.settings import Settings
from harvester.context import Catalogue
from harvester.server.app import create_app
from harvester.sources.background import Scheduler
from harvester.terminal import say
from harvester.web.signin import is_blank
from mappings.errors import HarvesterError
from mappings.marc.profiles import check_profiles
from pipelines.store.connection import Store
from pipelines.store.users import all_users

_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1", "": "127.0.0.1"}
_SECONDS_TO_FINISH = 5


def serve(
    store_path: Path,
    settings: Settings,
    settings_path: Path | None = None,
    host: str = "127.0.0.1",
    port: int = 8000,
    schedule: bool = False,
) -> None:
    """Blocks until Ctrl-C."""
    with listen(host, port) as listener:
        catalogue = open_catalogue(store_path, settings)
        scheduler = Scheduler(store_path, catalogue.settings, schedule=schedule or settings.web.schedule)

        def reschedule(new: Settings) -> None:
            scheduler.update(new, schedule=schedule or new.web.schedule)

        app = create_app(replace(catalogue, settings_path=settings_path, on_new_settings=reschedule), host)
        _announce(app, catalogue, host, listener.getsockname()[1])
        with suppress(KeyboardInterrupt), scheduler:
            web_server(app, catalogue.settings).run([listener])


def open_catalogue(store_path: Path, settings: Settings) -> Catalogue:
    """Makes the store if there is none. Where the settings name no agency, the remembered one holds."""
    is_new = not store_path.exists()
    with Store(store_path, settings.cataloguing, create=is_new) as store:
        cataloguing = store.cataloguing
    if is_new:
        say(f"There was no store {store_path}, so the catalogue starts empty.")
    check_profiles(cataloguing)
    return Catalogue(store_path, replace(settings, agency=cataloguing.agency, records=cataloguing.rules))


def web_server(app: FastAPI, settings: Settings) -> uvicorn.Server:
    return uvicorn.Server(
        uvicorn.Config(
            app,
            log_level="warning",
            server_header=False,
            ws="none",
            forwarded_allow_ips=list(settings.web.proxies),
            timeout_graceful_shutdown=_SECONDS_TO_FINISH,
        )
    )


def listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except (OSError, TypeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else "there is no such address"
        raise HarvesterError(
            f"cannot listen on {host}, port {port}: {cause}; try another --port or --host"
        ) from None
    # asyncio sets this only on sockets of its own making; without it a reply's body can wait 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _has_desktop() -> bool:
    """Without one, Python would start a text browser in the terminal."""
    has_screen = sys.platform in ("win32", "darwin") or bool(
        {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
    )
    return has_screen and sys.stderr.isatty()


def _announce(app: FastAPI, catalogue: Catalogue, host: str, port: int) -> None:
    reachable = _EVERY_ADDRESS.get(host, host)
    local = f"http://[{reachable}]:{port}" if ":" in reachable else f"http://{reachable}:{port}"
    with catalogue.open() as store:
        has_users, is_new = bool(all_users(store)), is_blank(store)
    if not has_users:
        link = f"{local}{app.state.door.one_time_path()}"
        purpose = "opens the set-up" if is_new else "signs you in"
        say(f"There are no users yet. This link {purpose}, once:")
        say(f"  {link}")
        if is_new and _has_desktop():
            Thread(target=webbrowser.open, args=[link], daemon=True).start()
    public = catalogue.settings.records.base_url
    say(f"The catalogue is at {local}/{f', for {public}' if public else ''} (Ctrl-C stops it).")
