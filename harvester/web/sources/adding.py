"""Adding a source: its address, then a trial that stores nothing, then the choices."""

import threading
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from fastapi import APIRouter
from fastapi.responses import Response
from starlette.datastructures import FormData

from harvester.context import RequestStore
from harvester.sources import register
from harvester.sources.definition import defined
from harvester.web.sources import form as source_form
from harvester.web.sources import sections
from harvester.web.sources.form import must_be_public, path_of
from harvester.web.visit import SIGNED_IN, Posted, Visit, Visitor, number_in, text_of, texts_of
from mappings.addresses import is_home_page, url_key
from mappings.errors import HarvesterError
from pipelines.store.sources import Source

if TYPE_CHECKING:
    from harvester.sources.trial import Trial

router = APIRouter(dependencies=[SIGNED_IN])

# A trial holds one of the threads that also serve readers.
_TRIALS = threading.BoundedSemaphore(3)


@router.get("/sources/new")
def ask_for_address(visit: Visitor) -> Response:
    return visit.page("sources/new.html", url_typed=visit.parameter("url"), fault="")


@router.post("/sources/new")
def try_source(visit: Visitor, form: Posted) -> Response:
    typed, left_out = source_form.typed_in(form), source_form.unticked(form)
    is_first = "schedule" not in form
    try:
        source = defined(_with_sections(typed, left_out))
        source = replace(source, public_only=must_be_public(visit.settings, source.url))
        if is_first and _is_section(source):
            source = replace(source, scope=replace(source.scope, scope="path"))
        trial = _tried(visit, source)
    except HarvesterError as error:
        if is_first:
            return visit.page("sources/new.html", 400, url_typed=typed["url"], fault=str(error))
        return _choices(visit, typed, _counts_in(form), left_out, fault=str(error))
    counts = sections.count_pages(map(url_key, trial.addresses)) if source.kind == "site" else {}
    return _choices(visit, source_form.values_of(source), counts, left_out, trial)


@router.post("/sources")
def add_source(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    typed, left_out = source_form.typed_in(form), source_form.unticked(form)
    try:
        public_only = must_be_public(visit.settings, typed["url"])
        source = register.add(store, _with_sections(typed, left_out), public_only=public_only).source
    except HarvesterError as error:
        return _choices(visit, typed, _counts_in(form), left_out, fault=str(error))
    if text_of(form, "now"):
        register.request(store, [source.name])
    return visit.redirect(path_of(source.name), "source-added")


def _tried(visit: Visit, source: Source) -> "Trial":
    from harvester.sources.trial import try_source

    if not _TRIALS.acquire(blocking=False):
        raise HarvesterError("other trials are under way; try again in a minute")
    try:
        return try_source(visit.settings, source)
    finally:
        _TRIALS.release()


def _is_section(source: Source) -> bool:
    """A sitemap or a feed has a path too, but stands for its whole site."""
    last = urlsplit(source.url).path.rstrip("/").rpartition("/")[2].lower()
    is_list = last.endswith((".xml", ".gz", ".rss", ".atom", ".txt")) or last in (
        "feed",
        "rss",
        "atom",
        "sitemap",
    )
    return source.kind == "site" and bool(last) and not is_home_page(source.url) and not is_list


def _with_sections(typed: Mapping[str, str], left_out: Sequence[str]) -> dict[str, str]:
    return {**typed, "exclude": sections.pattern(typed["exclude"], left_out)}


def _counts_in(form: FormData) -> dict[str, int]:
    """The tree travels with the form, so that a slip costs no second trial."""
    return dict(zip(texts_of(form, "listed"), map(number_in, texts_of(form, "pages")), strict=False))


def _choices(
    visit: Visit,
    typed: Mapping[str, str],
    counts: Mapping[str, int],
    left_out: Sequence[str],
    trial: "Trial | None" = None,
    fault: str = "",
) -> Response:
    tree = sections.tree(counts, left_out, typed["url"])
    return visit.page(
        "sources/trial.html", 400 if fault else 200, typed=typed, tree=tree, trial=trial, fault=fault
    )
