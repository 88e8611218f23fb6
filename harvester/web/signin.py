"""Signing in and out."""

import hmac
import secrets
import threading
from http import HTTPStatus
from typing import NamedTuple

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.attempts import WINDOW_SECONDS, Attempts
from harvester.web.gate import IS_HEAD
from harvester.web.visit import SESSION_COOKIE, YEAR_SECONDS, Posted, Visit, Visitor, text_of
from pipelines.store import sources, users
from pipelines.store.connection import Store
from pipelines.store.search.directory import catalogue_size
from pipelines.store.search.visibility import Visibility

router = APIRouter()

_LONGEST_NAME_KEPT = 100
# A hash takes 32 MiB, so a flood of attempts must queue.
_HASHING = threading.BoundedSemaphore(2)


class Refusal(NamedTuple):
    status: int
    text: str


class Door:
    """What the server remembers about signing in. It stands in `app.state.door`."""

    def __init__(self) -> None:
        self.attempts = Attempts()
        self._lock = threading.Lock()
        self._token: str | None = None

    def one_time_path(self) -> str:
        self._token = secrets.token_urlsafe(24)
        return f"/sign-in?token={self._token}"

    def redeem(self, token: str) -> bool:
        with self._lock:
            if not (self._token and hmac.compare_digest(token.encode(), self._token.encode())):
                return False
            self._token = None
            return True


@router.get("/sign-in")
def sign_in_form(visit: Visitor, store: RequestStore) -> Response:
    if visit.user:
        return visit.redirect("/setup" if is_blank(store) else visit.parameter("next"))
    token = visit.parameter("token")
    if not token or visit.request.scope[IS_HEAD]:
        return _form(visit, store, visit.parameter("next"))
    if not users.all_users(store) and _door(visit).redeem(token):
        return (
            admit(visit, store, None, "/setup", None) if is_blank(store) else admit(visit, store, None, "/")
        )
    return _form(visit, store, "/", 403, visit.gettext("This link has been used, or is no longer valid."))


@router.post("/sign-in")
def sign_in(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    name, onward = text_of(form, "name"), text_of(form, "next")
    if refusal := password_problem(visit, store, name, str(form.get("password", ""))):
        response = _form(visit, store, onward, refusal.status, refusal.text, name)
        if refusal.status == HTTPStatus.TOO_MANY_REQUESTS:
            response.headers["Retry-After"] = str(WINDOW_SECONDS)
        return response
    return admit(visit, store, name, onward)


@router.post("/sign-out")
def sign_out(visit: Visitor, store: RequestStore, _: Posted) -> Response:
    users.close_session(store, visit.session)
    response = visit.redirect("/", "signed-out")
    visit.set_cookie(response, SESSION_COOKIE, "", 0)
    return response


def password_problem(visit: Visit, store: Store, name: str, password: str) -> Refusal | None:
    attempts = _door(visit).attempts
    who = users.user_key(name)[:_LONGEST_NAME_KEPT], visit.request.client.host if visit.request.client else ""
    if not attempts.admit(*who):
        return Refusal(429, visit.gettext("Too many failed attempts. Try again in a quarter of an hour."))
    with _HASHING:
        if not users.is_password(store, name, password):
            return Refusal(403, visit.gettext("The name or the password is wrong."))
    attempts.forgive(*who)
    return None


def admit(
    visit: Visit, store: Store, name: str | None, onward: str, notice: str | None = "signed-in"
) -> Response:
    response = visit.redirect(onward, notice)
    visit.set_cookie(response, SESSION_COOKIE, users.open_session(store, name), YEAR_SECONDS)
    return response


def is_blank(store: Store) -> bool:
    """Whether the catalogue is yet to be set up."""
    return not (users.all_users(store) or catalogue_size(store, Visibility.ALL) or sources.every(store))


def _door(visit: Visit) -> Door:
    door: Door = visit.request.app.state.door
    return door


def _form(
    visit: Visit, store: Store, onward: str, status: int = 200, problem: str = "", name: str = ""
) -> Response:
    # This cookie opens no session. It ties the form to this browser, and is replaced on signing in.
    visit.session = visit.session or secrets.token_urlsafe(32)
    has_users = bool(users.all_users(store))
    response = visit.page(
        "sign-in.html", status, onward=onward, problem=problem, name=name, has_users=has_users
    )
    visit.set_cookie(response, SESSION_COOKIE, visit.session, YEAR_SECONDS)
    return response
