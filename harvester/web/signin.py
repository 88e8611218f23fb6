"""Signing in and out."""

import hmac
import secrets
import threading

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.attempts import WINDOW_SECONDS, Attempts
from harvester.web.gate import IS_HEAD
from harvester.web.visit import SESSION_COOKIE, YEAR_SECONDS, Posted, Visit, Visitor, text_of
from pipelines.store import users
from pipelines.store.connection import Store

router = APIRouter()

_LONGEST_NAME_KEPT = 100
# A hash takes 32 MiB, so a flood of attempts must queue.
_HASHING = threading.BoundedSemaphore(2)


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
        return visit.redirect(visit.parameter("next"))
    token = visit.parameter("token")
    if not token or visit.request.scope[IS_HEAD]:
        return _form(visit, store, visit.parameter("next"))
    if not users.all_users(store) and _door(visit).redeem(token):
        return _admit(visit, store, None, "/")
    return _form(visit, store, "/", 403, visit.gettext("This link has been used, or is no longer valid."))


@router.post("/sign-in")
def sign_in(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    name, onward = text_of(form, "name"), text_of(form, "next")
    attempts = _door(visit).attempts
    who = users.user_key(name)[:_LONGEST_NAME_KEPT], visit.request.client.host if visit.request.client else ""
    if not attempts.admit(*who):
        problem = visit.gettext("Too many failed attempts. Try again in a quarter of an hour.")
        response = _form(visit, store, onward, 429, problem, name)
        response.headers["Retry-After"] = str(WINDOW_SECONDS)
        return response
    with _HASHING:
        is_right = users.is_password(store, name, str(form.get("password", "")))
    if not is_right:
        return _form(visit, store, onward, 403, visit.gettext("The name or the password is wrong."), name)
    attempts.forgive(*who)
    return _admit(visit, store, name, onward)


@router.post("/sign-out")
def sign_out(visit: Visitor, store: RequestStore, _: Posted) -> Response:
    users.close_session(store, visit.session)
    response = visit.redirect("/", "signed-out")
    visit.set_cookie(response, SESSION_COOKIE, "", 0)
    return response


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


def _admit(visit: Visit, store: Store, name: str | None, onward: str) -> Response:
    response = visit.redirect(onward, "signed-in" if name else "signed-in-once")
    visit.set_cookie(response, SESSION_COOKIE, users.open_session(store, name), YEAR_SECONDS)
    return response
