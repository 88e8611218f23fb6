"""Puts the web application together."""

import mimetypes
from importlib.metadata import version

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from harvester.context import Catalogue
from harvester.portals.routes import router as portals
from harvester.web import signin
from harvester.web.administration import backup, deliveries, settings, setup, uploads, users
from harvester.web.desk.pages import PAGES as DESK_PAGES
from harvester.web.errors import handle_errors
from harvester.web.gate import Gate
from harvester.web.reading import directory, guide, home, search
from harvester.web.sources import adding
from harvester.web.sources import pages as sources

PAGES = (
    home, directory, search, guide, signin, sources, adding, setup, settings, users, backup, uploads,
    deliveries, *DESK_PAGES,
)  # fmt: skip

# On Windows, Python takes these from the registry, where scripts are often text/plain: browsers refuse those.
_STATIC_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(catalogue: Catalogue, host: str = "127.0.0.1") -> FastAPI:
    app = FastAPI(
        title=catalogue.settings.web.title or "Internet resources",
        version=version("dc-harvester"),
        openapi_url="/api/openapi.json",
        # These two pages load their scripts from other hosts.
        docs_url=None,
        redoc_url=None,
        # Behind a proxy, the redirect would name the inner host.
        redirect_slashes=False,
    )
    app.state.catalogue = catalogue
    app.state.door = signin.Door()
    for module in PAGES:
        app.include_router(module.router, include_in_schema=False)
    app.include_router(portals)
    for extension, media_type in _STATIC_TYPES.items():
        mimetypes.add_type(media_type, extension)
    app.mount("/static", StaticFiles(packages=[("harvester.web", "static")]))
    handle_errors(app)
    app.add_middleware(Gate, base_url=catalogue.settings.records.base_url, host=host)
    return app
