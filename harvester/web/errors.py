"""Every failure as a page in plain words, or as JSON under /api."""

import sqlite3
from http import HTTPStatus
from urllib.parse import urlencode

from fastapi import FastAPI, Request
from fastapi.responses import JSONResponse, Response
from starlette.exceptions import HTTPException

from harvester.context import catalogue_of
from harvester.web.gate import BODY_LIMIT, MEGABYTE
from harvester.web.visit import AdministratorNeededError, SignInNeededError, Visit, visit_of
from mappings.errors import HarvesterError
from pipelines.store.faults import explain_fault


def handle_errors(app: FastAPI) -> None:
    app.exception_handler(SignInNeededError)(_ask_to_sign_in)
    app.exception_handler(AdministratorNeededError)(_not_allowed)
    app.exception_handler(HTTPException)(_refused)
    app.exception_handler(HarvesterError)(_bad_request)
    app.exception_handler(sqlite3.DatabaseError)(_store_failed)


def _ask_to_sign_in(request: Request, _: SignInNeededError) -> Response:
    visit = Visit(request, None)
    if request.method == "GET":
        return visit.redirect(f"/sign-in?{urlencode({'next': visit.here})}")
    return visit.page("error.html", 403, reason="session", detail="")


def _not_allowed(request: Request, _: AdministratorNeededError) -> Response:
    return _answer(request, 403, "", reason="role")


def _refused(request: Request, error: HTTPException) -> Response:
    detail = "" if error.detail == HTTPStatus(error.status_code).phrase else str(error.detail)
    if error.status_code == HTTPStatus.REQUEST_ENTITY_TOO_LARGE:
        detail = f"The limit is {request.scope[BODY_LIMIT] // MEGABYTE} MB."
    response = _answer(request, error.status_code, detail)
    response.headers.update(error.headers or {})
    return response


def _bad_request(request: Request, error: HarvesterError) -> Response:
    return _answer(request, 400, str(error))


def _store_failed(request: Request, error: sqlite3.DatabaseError) -> Response:
    return _answer(request, 503, explain_fault(error))


def _answer(request: Request, status: int, detail: str, reason: str = "") -> Response:
    try:
        with catalogue_of(request).open() as store:
            visit = visit_of(request, store)
    except (HarvesterError, sqlite3.DatabaseError):
        # The store's own complaint names its path, which is not for readers.
        visit, status, detail = Visit(request, None), 503, ""
    if visit.path.startswith("/api/"):
        return JSONResponse({"detail": detail or HTTPStatus(status).phrase}, status)
    reason = reason or (str(status) if str(status) in visit.labels["error"] else "400")
    return visit.page("error.html", status, reason=reason, detail=detail)
