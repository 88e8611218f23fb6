"""The settings that a librarian changes. What opens the server or its network stays in the file alone."""

import threading
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, replace
from typing import Any

from babel import Locale
from fastapi import APIRouter
from fastapi.responses import Response

from harvester.config.settings import Settings
from harvester.config.writing import Changes, settings_on_file, write_settings
from harvester.context import RequestStore, catalogue_of
from harvester.web.visit import ADMINISTRATOR, Posted, Visit, Visitor, text_of
from mappings.cataloguing import Cataloguing
from mappings.errors import HarvesterError
from mappings.exports import profiles_of
from pipelines.store.connection import Store
from pipelines.store.search.headings import filing_key

router = APIRouter(dependencies=[ADMINISTRATOR])

_SAVING = threading.Lock()
# Unions, and the codes that stand for no place.
_NO_COUNTRIES = ("EU", "EZ", "QO", "UN", "XA", "XB", "ZZ")


def _seconds(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise HarvesterError(f'"{text}" is no number; try 2 or 0.5') from None


def _whole_number(text: str) -> int:
    if not (text.isdecimal() and len(text) < 7):
        raise HarvesterError(f'"{text}" is no whole number; try 20')
    return int(text)


def _contact(text: str) -> str:
    return f"mailto:{text}" if "@" in text and ":" not in text else text


_READERS: dict[tuple[str, str], Callable[[str], object]] = {
    ("agency", "name"): str,
    ("agency", "code"): str,
    ("agency", "country"): str.upper,
    ("agency", "language"): str,
    ("agency", "contact"): _contact,
    ("records", "profile"): str,
    ("web", "title"): str,
    ("web", "approved_only"): bool,
    ("web", "schedule"): bool,
    ("web", "upload_megabytes"): _whole_number,
    ("crawl", "delay"): _seconds,
    ("crawl", "listings"): bool,
}
FIELDS = tuple(".".join(key) for key in _READERS)


@router.get("/settings")
def show_settings(visit: Visitor) -> Response:
    return _page(visit, values_of(visit.settings))


@router.post("/settings")
def change_settings(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    typed = typed_in(form, FIELDS)
    try:
        save(visit, store, typed)
    except HarvesterError as error:
        return _page(visit, typed, str(error))
    return visit.redirect("/settings", "settings-saved")


def values_of(settings: Settings) -> dict[str, str]:
    """As the form shows them. A box that is not ticked is empty."""
    values = {f"{section}.{key}": _value(settings, section, key) for section, key in _READERS}
    return {name: "" if value is False else str(value) for name, value in values.items()}


def typed_in(form: Mapping[str, object], names: Iterable[str]) -> dict[str, str]:
    return {name: text_of(form, name) for name in names}


def choices(visit: Visit) -> dict[str, Any]:
    territories = Locale(visit.language).territories
    countries = {
        code: name for code, name in territories.items() if code.isalpha() and code not in _NO_COUNTRIES
    }
    return {
        "countries": dict(sorted(countries.items(), key=lambda country: filing_key(country[1]))),
        "profiles": {name: visit.labels["profile"].get(name, name) for name in profiles_of("unimarc")},
    }


def save(visit: Visit, store: Store, typed: Mapping[str, str]) -> None:
    """Writes what differs from the settings in force, and puts the file's settings in force."""
    with _SAVING:
        catalogue = catalogue_of(visit.request)
        if catalogue.settings_path is None:
            raise HarvesterError("this catalogue has no settings file; start your own with: harvester serve")
        old, changes = catalogue.settings, _changes(catalogue.settings, typed)
        if settings_on_file(catalogue.settings_path).cataloguing is None:
            changes = {**_remembered(old), **changes}
        new = write_settings(catalogue.settings_path, changes)
        # The server's address and its proxies are taken up only at the start.
        new = replace(new, records=replace(new.records, base_url=old.records.base_url))
        store.cataloguing = Cataloguing(new.agency, new.records)
        store.remember_cataloguing()
        visit.request.app.state.catalogue = replace(catalogue, settings=new)
        catalogue.on_new_settings(new)


def _changes(settings: Settings, typed: Mapping[str, str]) -> Changes:
    values = {key: read(typed[name]) for key, read in _READERS.items() if (name := ".".join(key)) in typed}
    changes = {key: value for key, value in values.items() if value != _value(settings, *key)}
    # A path would have the server read a file of the user's choosing.
    if (profile := changes.get(("records", "profile"))) is not None and profile not in profiles_of("unimarc"):
        raise HarvesterError(f'"{profile}" is no built-in profile; name your own in the settings file')
    for (section, key), value in changes.items():
        try:
            replace(getattr(settings, section), **{key: value})
        except ValueError as error:
            raise HarvesterError(str(error)) from None
    return changes


def _remembered(settings: Settings) -> Changes:
    """What the store knows of its library. It would lapse once a silent file began to speak."""
    return {
        (section, key): value
        for section in ("agency", "records")
        for key, value in asdict(getattr(settings, section)).items()
        if value != _value(Settings(), section, key)
    }


def _value(settings: Settings, section: str, key: str) -> object:
    return getattr(getattr(settings, section), key)


def _page(visit: Visit, typed: Mapping[str, str], fault: str = "") -> Response:
    catalogue = catalogue_of(visit.request)
    return visit.page(
        "administration/settings.html", 400 if fault else 200,
        typed=typed, fault=fault, path=catalogue.settings_path, **choices(visit),
    )  # fmt: skip
