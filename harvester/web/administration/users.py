"""Users and their roles, for administrators; and one's own password, for everyone."""

from collections.abc import Mapping

from fastapi import APIRouter
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.web.signin import admit, password_problem
from harvester.web.visit import ADMINISTRATOR, Posted, UserName, Visit, Visitor, text_of
from mappings.errors import HarvesterError
from pipelines.store import users
from pipelines.store.connection import Store

router = APIRouter()


@router.get("/users", dependencies=[ADMINISTRATOR])
def list_users(visit: Visitor, store: RequestStore) -> Response:
    return _page(visit, store)


@router.post("/users", dependencies=[ADMINISTRATOR])
def add_user(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    name, is_first = text_of(form, "name"), not users.all_users(store)
    try:
        if users.by_name(store, name):
            raise HarvesterError(f'there is a user "{name}" already; give another name')
        users.set_user(store, name, new_password(form), is_administrator=bool(text_of(form, "administrator")))
    except HarvesterError as error:
        return _page(visit, store, str(error), name)
    # The session of the one-time link ends with the first user.
    return (
        admit(visit, store, name, "/users", "user-added")
        if is_first
        else visit.redirect("/users", "user-added")
    )


@router.post("/users/change", dependencies=[ADMINISTRATOR])
def change_user(visit: Visitor, store: RequestStore, me: UserName, form: Posted) -> Response:
    """Nobody changes their own account here, so one administrator always stays."""
    action = text_of(form, "do")
    try:
        with store.transaction():
            user, acting = users.by_name(store, text_of(form, "name")), users.by_name(store, me)
            if user is None or user == acting or not (acting and acting.is_administrator):
                raise HarvesterError("that account cannot be changed here; choose another user in the list")
            if action == "remove":
                users.remove_user(store, user.name)
            elif action == "password":
                users.set_user(store, user.name, str(form.get("password", "")))
            else:
                users.set_role(store, user.name, action == "promote")
    except HarvesterError as error:
        return _page(visit, store, str(error))
    return visit.redirect("/users", "user-removed" if action == "remove" else "user-changed")


@router.get("/account")
def show_account(visit: Visitor, store: RequestStore, me: UserName) -> Response:
    if not users.by_name(store, me):
        return visit.redirect("/users")
    return visit.page("administration/account.html", problem="", fault="")


@router.post("/account")
def change_password(visit: Visitor, store: RequestStore, me: UserName, form: Posted) -> Response:
    if refusal := password_problem(visit, store, me, str(form.get("current", ""))):
        return visit.page("administration/account.html", refusal.status, problem=refusal.text, fault="")
    try:
        users.set_user(store, me, new_password(form))
    except HarvesterError as error:
        problem = visit.gettext("Nothing was changed.")
        return visit.page("administration/account.html", 400, problem=problem, fault=str(error))
    return admit(visit, store, me, "/account", "password-changed")


def new_password(form: Mapping[str, object]) -> str:
    if form.get("password") != form.get("repeated"):
        raise HarvesterError("the two passwords differ; type the same one twice")
    return str(form.get("password", ""))


def _page(visit: Visit, store: Store, fault: str = "", name: str = "") -> Response:
    status = 400 if fault else 200
    return visit.page(
        "administration/users.html", status, users=users.all_users(store), fault=fault, name=name
    )
