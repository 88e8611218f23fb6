"""How a request gets its store, the settings and the catalogue's address."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from fastapi import Depends, Request

from harvester.config.settings import Settings
from pipelines.store.connection import Store


@dataclass(frozen=True)
class Catalogue:
    """What one server serves. It stands in `app.state.catalogue`."""

    store_path: Path
    settings: Settings
    settings_path: Path | None = None
    """The file that the settings page writes, whether or not it is there yet."""
    on_new_settings: Callable[[Settings], None] = lambda _: None

    def open(self) -> Store:
        return Store(self.store_path, self.settings.cataloguing)


def catalogue_of(request: Request) -> Catalogue:
    catalogue: Catalogue = request.app.state.catalogue
    return catalogue


def base_url_of(request: Request) -> str:
    """The catalogue's absolute address, with no final slash."""
    return (catalogue_of(request).settings.records.base_url or str(request.base_url)).rstrip("/")


def _store(request: Request) -> Iterator[Store]:
    with catalogue_of(request).open() as store:
        yield store


async def _settings(request: Request) -> Settings:
    return catalogue_of(request).settings


RequestStore = Annotated[Store, Depends(_store)]
"""A connection of the request's own, open until the last byte of the response is sent."""
RequestSettings = Annotated[Settings, Depends(_settings)]
