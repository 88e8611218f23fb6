"""One request as the pages see it: who asks, in which language, and the ways to answer."""

import hashlib
import hmac
import re
from collections.abc import AsyncIterator, Mapping
from typing import Annotated, Any
from urllib.parse import quote, urlencode, urlsplit

from fastapi import Depends, HTTPException, Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response
from starlette.datastructures import FormData

from harvester.context import RequestStore, base_url_of, catalogue_of
from harvester.web.language import LANGUAGE_KEY, labels, language_of, translations
from harvester.web.messages import translated
from harvester.web.rendering import environment
from mappings.cataloguing import Agency
from mappings.model import Record
from pipelines.store import users
from pipelines.store.search.visibility import Visibility

SESSION_COOKIE = "harvester_session"

_NOTICE_COOKIE = "harvester_notice"
YEAR_SECONDS = 365 * 24 * 60 * 60
_MOST_FIELDS = 20_000
_LOCAL_PATH = re.compile(r"/(?![/\\])[!-~]*")
# Nine digits at most, so that an offset made of it fits SQLite's integers.
_NUMBER = re.compile(r"[0-9]{1,9}")


class SignInNeededError(Exception):
    """The page is for cataloguers."""


class AdministratorNeededError(Exception):
    """The page changes settings or users."""


class Visit:
    def __init__(self, request: Request, user: users.User | None) -> None:
        self.request = request
        self.user = user.name if user else None
        self.is_administrator = bool(user and user.is_administrator)
        self.settings = catalogue_of(request).settings
        self.session = request.cookies.get(SESSION_COOKIE, "")
        self.language = language_of(request)
        self.labels = labels(self.language)
        self.gettext = translations(self.language).gettext

    @property
    def base_url(self) -> str:
        return base_url_of(self.request)

    @property
    def title(self) -> str:
        return self.settings.web.title or self.gettext("Internet resources")

    @property
    def has_no_agency(self) -> bool:
        return self.settings.agency == Agency()

    @property
    def csrf_token(self) -> str:
        return hashlib.sha256(f"csrf {self.session}".encode()).hexdigest()

    @property
    def path(self) -> str:
        """This request's path within the catalogue. Two leading slashes would make a link name a host."""
        inner = self.request.scope["path"].removeprefix(self.request.scope["root_path"])
        return "/" + quote(inner.lstrip("/"))

    @property
    def here(self) -> str:
        """The path and query, as a form's `next` field carries them."""
        query = self.request.scope["query_string"].decode()
        return f"{self.path}?{query}" if query else self.path

    @property
    def visibility(self) -> Visibility:
        """What lists show. Cataloguers also get the records that wait for approval."""
        return Visibility.public(self.settings.web.approved_only and self.user is None)

    def translated(self, message: str) -> str:
        """A warning, a reason or an error of the product."""
        return translated(message, self.language)

    def may_see(self, record: Record) -> bool:
        return self.user is not None or self.visibility.admits(record)

    def url(self, path: str, /, **query: object) -> str:
        """A link within the catalogue. Empty parameters are left out, and a list repeats its name."""
        text = urlencode({name: value for name, value in query.items() if value}, doseq=True)
        return f"{quote(self.request.scope['root_path'])}{path}{'?' if text else ''}{text}"

    def same_page(self, **changes: object) -> str:
        query = self.request.query_params
        kept = {name: list(filter(None, query.getlist(name))) for name in query if name != LANGUAGE_KEY}
        return self.url(self.path, **{**kept, **changes})

    def parameter(self, name: str) -> str:
        return self.request.query_params.get(name, "").strip()

    def page(self, template: str, /, status: int = 200, **context: Any) -> Response:
        notice = self.labels["notice"].get(self.request.cookies.get(_NOTICE_COOKIE, ""))
        response = HTMLResponse(self.render(template, notice=notice, **context), status)
        response.headers["Vary"] = "Accept-Language, Cookie"
        response.headers["Cache-Control"] = "private, no-cache"
        if notice:
            self.set_cookie(response, _NOTICE_COOKIE, "", 0)
        if self.parameter(LANGUAGE_KEY) == self.language:
            self.set_cookie(response, LANGUAGE_KEY, self.language, YEAR_SECONDS)
        return response

    def render(self, template: str, /, **context: Any) -> str:
        return environment(self.language).get_template(template).render(visit=self, url=self.url, **context)

    def redirect(self, path: str, notice: str | None = None) -> Response:
        """To a path within the catalogue; anything else leads home. `notice` is a key of labels.toml."""
        response = RedirectResponse(self.url(path if _LOCAL_PATH.fullmatch(path) else "/"), 303)
        if notice:
            self.set_cookie(response, _NOTICE_COOKIE, notice, 60)
        return response

    def set_cookie(self, response: Response, name: str, value: str, seconds: int) -> None:
        public, asked = urlsplit(self.base_url), self.request.url
        secure = asked.scheme == "https" or (public.scheme, public.hostname) == ("https", asked.hostname)
        response.set_cookie(name, value, seconds, path=self.url("/"), secure=secure, httponly=True)


def text_of(form: Mapping[str, object], name: str) -> str:
    """A field's text; empty when it is missing or is a file."""
    return _text(form.get(name))


def texts_of(form: FormData, name: str) -> list[str]:
    return list(map(_text, form.getlist(name)))


def _text(value: object) -> str:
    """A form may name any charset, and some give half a character, which SQLite cannot take."""
    return value.strip().encode(errors="replace").decode() if isinstance(value, str) else ""


def number_in(text: str, default: int = 0) -> int:
    return int(text) if _NUMBER.fullmatch(text) else default


def visit_of(request: Request, store: RequestStore) -> Visit:
    token = request.cookies.get(SESSION_COOKIE)
    return Visit(request, users.session_user(store, token) if token else None)


Visitor = Annotated[Visit, Depends(visit_of)]


async def _signed_in(visit: Visitor) -> str:
    if visit.user is None:
        raise SignInNeededError
    return visit.user


async def _administrator(visit: Visitor) -> None:
    await _signed_in(visit)
    if not visit.is_administrator:
        raise AdministratorNeededError


async def _posted(visit: Visitor) -> AsyncIterator[FormData]:
    async with visit.request.form(max_files=1, max_fields=_MOST_FIELDS) as form:
        is_ours = hmac.compare_digest(text_of(form, "csrf").encode(), visit.csrf_token.encode())
        is_foreign = visit.request.headers.get("sec-fetch-site") in ("cross-site", "same-site")
        if not (visit.session and is_ours) or is_foreign:
            raise HTTPException(403)
        yield form


SIGNED_IN = Depends(_signed_in)
"""For a router whose pages are all for cataloguers. It runs before any of the request's body is read."""
ADMINISTRATOR = Depends(_administrator)
UserName = Annotated[str, SIGNED_IN]
Posted = Annotated[FormData, Depends(_posted)]
"""The form of a POST request, once its CSRF token has been checked."""
