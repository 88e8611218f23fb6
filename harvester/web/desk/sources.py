"""Sources: adding and changing them, harvesting now, progress and past runs."""

import asyncio
from collections.abc import Mapping
from dataclasses import asdict
from urllib.parse import urlencode, urlsplit

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.net.zones import zones_of
from harvester.sources import register
from harvester.sources.status import past_runs, standings
from harvester.web.desk.chart import chart_of
from harvester.web.visit import SIGNED_IN, Posted, Visit, Visitor, text_of
from mappings.addresses import typed_url
from mappings.errors import HarvesterError
from pipelines.store import sources
from pipelines.store.connection import Store

router = APIRouter(dependencies=[SIGNED_IN])

_FIELDS = (
    "url",
    "name",
    "kind",
    "schedule",
    "topic",
    "depth",
    "max_pages",
    "include",
    "exclude",
    "set",
    "delay",
)
_RUNS_SHOWN = 20


@router.get("/sources")
def list_sources(visit: Visitor, store: RequestStore) -> Response:
    return _list_page(visit, store, {})


@router.post("/sources")
def add_source(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    typed = _typed(form)
    try:
        source = register.add(store, typed, public_only=_guarded(visit, typed["url"])).source
    except HarvesterError as error:
        return _list_page(visit, store, typed, str(error))
    if text_of(form, "now"):
        register.request(store, [source.name])
    return visit.redirect(_path_of(source.name), "source-added")


@router.get("/sources/show")
def show_source(visit: Visitor, store: RequestStore) -> Response:
    return _source_page(visit, store, visit.parameter("name"), {})


@router.post("/sources/change")
def change_source(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    typed = _typed(form)
    source = register.find(store, typed["name"])
    try:
        is_moved = typed_url(typed["url"]) != source.url
        register.change(store, source.name, typed, public_only=is_moved and _guarded(visit, typed["url"]))
    except HarvesterError as error:
        return _source_page(visit, store, source.name, typed, str(error))
    return visit.redirect(_path_of(source.name), "source-changed")


@router.post("/sources/harvest")
def harvest_now(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    register.request(store, [text_of(form, "name")])
    return visit.redirect(text_of(form, "next") or _path_of(text_of(form, "name")))


@router.post("/sources/remove")
def remove_source(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    register.remove(store, text_of(form, "name"))
    return visit.redirect("/sources", "source-removed")


def _guarded(visit: Visit, typed_address: str) -> bool:
    """Whether the source's harvests must keep to public addresses. One that plainly cannot is refused now."""
    if visit.settings.web.allow_private_addresses:
        return False
    url = typed_url(typed_address)
    if asyncio.run(zones_of(urlsplit(url).hostname or "")) - {"public"}:
        raise HarvesterError(f"{url} is a private address; allow_private_addresses under [web] permits those")
    return True


def _typed(form: Mapping[str, object]) -> dict[str, str]:
    return {name: text_of(form, name) for name in _FIELDS}


def _path_of(name: str) -> str:
    return f"/sources/show?{urlencode({'name': name})}"


def _list_page(visit: Visit, store: Store, typed: dict[str, str], fault: str = "") -> Response:
    return visit.page(
        "sources.html",
        400 if fault else 200,
        standings=standings(store),
        counts=sources.record_counts(store),
        typed=dict.fromkeys(_FIELDS, "") | typed,
        fault=fault,
    )


def _source_page(visit: Visit, store: Store, name: str, typed: dict[str, str], fault: str = "") -> Response:
    standing = next((one for one in standings(store) if one.source.name == name), None)
    if standing is None:
        raise HTTPException(404)
    stored = asdict(standing.source) | asdict(standing.source.scope)
    runs = past_runs(store, name, _RUNS_SHOWN)
    return visit.page(
        "source.html",
        400 if fault else 200,
        standing=standing,
        count=sources.record_counts(store).get(name, 0),
        runs=runs,
        chart=chart_of(runs[::-1]),
        typed=typed or {field: "" if stored[field] is None else str(stored[field]) for field in _FIELDS},
        fault=fault,
    )
