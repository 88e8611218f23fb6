"""The first visit: the library, its first user and its first site, in one form."""

from collections.abc import Mapping
from urllib.parse import urlencode

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.administration import settings
from harvester.web.administration.users import new_password
from harvester.web.language import CATALOGUING_CODES
from harvester.web.signin import admit
from harvester.web.visit import ADMINISTRATOR, Posted, Visit, Visitor
from mappings.addresses import typed_url
from mappings.errors import HarvesterError
from pipelines.store import users

router = APIRouter(dependencies=[ADMINISTRATOR])

_SETTINGS = ("agency.name", "agency.code", "agency.country", "agency.language", "web.schedule")


@router.get("/setup")
def show_setup(visit: Visitor, store: RequestStore) -> Response:
    if users.all_users(store):
        return visit.redirect("/settings")
    typed = settings.values_of(visit.settings) | {"web.schedule": "1", "name": "", "url": ""}
    if visit.has_no_agency:
        typed["agency.code"] = ""
        typed["agency.language"] = CATALOGUING_CODES[visit.language]
        typed["agency.country"] = "UA" if visit.language == "uk" else ""
    return _page(visit, typed)


@router.post("/setup")
def set_up(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    if users.all_users(store):
        return visit.redirect("/settings")
    typed = settings.typed_in(form, (*_SETTINGS, "name", "url"))
    try:
        password = new_password(form)
        users.check_user(typed["name"], password)
        url = typed["url"] and typed_url(typed["url"])
        settings.save(visit, store, typed)
    except HarvesterError as error:
        return _page(visit, typed, str(error))
    users.set_user(store, typed["name"], password)
    return admit(visit, store, typed["name"], f"/sources/new?{urlencode({'url': url})}", "set-up")


def _page(visit: Visit, typed: Mapping[str, str], fault: str = "") -> Response:
    status = 400 if fault else 200
    return visit.page(
        "administration/setup.html", status, typed=typed, fault=fault, **settings.choices(visit)
    )
