"""Deliveries: for each library system, files of what has changed since the last one."""

from collections.abc import Mapping

from fastapi import APIRouter
from fastapi.responses import Response, StreamingResponse

from harvester.context import RequestStore
from harvester.web.downloads import attachment, gathered
from harvester.web.visit import SIGNED_IN, Posted, Visit, Visitor, number_in, text_of
from mappings.errors import HarvesterError
from mappings.exports import FORMATS, profiles_of
from pipelines.catalogue import deliveries
from pipelines.catalogue.deliveries import PRESETS, Destination
from pipelines.store.connection import Store

router = APIRouter(dependencies=[SIGNED_IN])

_FIELDS = ("preset", "name", "as", "profile", "approved_only")
_FILES_SHOWN = 10


@router.get("/deliveries")
def list_deliveries(visit: Visitor, store: RequestStore) -> Response:
    return _page(visit, store, {})


@router.post("/deliveries")
def add_destination(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    typed = {name: text_of(form, name) for name in _FIELDS}
    try:
        deliveries.add(store, _destination(typed))
    except HarvesterError as error:
        return _page(visit, store, typed, str(error))
    return visit.redirect("/deliveries", "destination-added")


@router.post("/deliveries/make")
def make_delivery(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    made = deliveries.deliver(store, text_of(form, "name"), everything=bool(text_of(form, "everything")))
    return visit.redirect("/deliveries", "delivery-made" if made else "nothing-to-deliver")


@router.post("/deliveries/remove")
def remove_destination(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    deliveries.remove(store, text_of(form, "name"))
    return visit.redirect("/deliveries", "destination-removed")


@router.get("/deliveries/file")
def download_delivery(visit: Visitor, store: RequestStore) -> Response:
    number = number_in(visit.parameter("number")) or None
    delivery, chunks = deliveries.fetch(store, visit.parameter("name"), number)
    headers = attachment(delivery.file_name) | {"Content-Type": delivery.media_type}
    return StreamingResponse(gathered(chunks), headers=headers)


def _destination(typed: Mapping[str, str]) -> Destination:
    """A preset, with whatever else was chosen in place of its own."""
    chosen = PRESETS.get(typed["preset"]) or Destination("", "unimarc")
    if typed["as"]:
        format_name, _, encoding = typed["as"].partition(":")
        profile = chosen.profile if chosen.profile in profiles_of(format_name) else ""
        chosen = chosen._replace(format=format_name, encoding=encoding or "utf-8", profile=profile)
    # A path would have the server read a file of the user's choosing.
    if typed["profile"] and typed["profile"] not in profiles_of(chosen.format):
        raise HarvesterError(f'"{typed["profile"]}" is no profile of this format; choose another')
    return chosen._replace(
        name=typed["name"] or chosen.name,
        profile=typed["profile"] or chosen.profile,
        approved_only=bool(typed["approved_only"]),
    )


def _page(visit: Visit, store: Store, typed: Mapping[str, str], fault: str = "") -> Response:
    listed = [
        (one, deliveries.waiting(store, one.name), deliveries.history(store, one.name)[:_FILES_SHOWN])
        for one in deliveries.destinations(store)
    ]
    profiles = (name for format_name in FORMATS for name in profiles_of(format_name))
    return visit.page(
        "administration/deliveries.html",
        400 if fault else 200,
        listed=listed,
        presets={name: name for name in PRESETS},
        profiles={name: visit.labels["profile"].get(name, name) for name in profiles},
        typed=dict.fromkeys(_FIELDS, "") | dict(typed),
        fault=fault,
    )
