"""Sources: the list, changing one, harvesting and stopping, past runs, and withdrawals that wait."""

from collections.abc import Mapping

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from harvester.context import RequestStore
from harvester.sources import register
from harvester.sources.status import past_runs, scheduling, statuses
from harvester.web.sources import form as source_form
from harvester.web.sources import sections
from harvester.web.sources.chart import chart_of
from harvester.web.sources.form import must_be_public, path_of
from harvester.web.visit import SIGNED_IN, Posted, UserName, Visit, Visitor, text_of, texts_of
from mappings.addresses import typed_url, url_key
from mappings.errors import HarvesterError
from pipelines.catalogue import sections as hiding
from pipelines.catalogue import site_rules as rules
from pipelines.catalogue import withdrawing
from pipelines.site_rules import Rule
from pipelines.store import site_rules, sources
from pipelines.store.connection import Store
from pipelines.store.source_addresses import address_keys

router = APIRouter(dependencies=[SIGNED_IN])

_RUNS_SHOWN = 20


@router.get("/sources")
def list_sources(visit: Visitor, store: RequestStore) -> Response:
    return visit.page(
        "sources/list.html",
        statuses=statuses(store),
        counts=sources.record_counts(store),
        will_start=scheduling(store).will_start,
        held_back=withdrawing.held_back(store),
        causes=withdrawing.REASONS,
    )


@router.get("/sources/show")
def show_source(visit: Visitor, store: RequestStore) -> Response:
    return _source_page(visit, store, visit.parameter("name"), {})


@router.post("/sources/change")
def change_source(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    typed = source_form.typed_in(form)
    source = register.find(store, typed["name"])
    exclude = sections.pattern(typed["exclude"], sections.left_out_by(source.scope.exclude))
    try:
        is_moved = typed_url(typed["url"]) != source.url
        public_only = is_moved and must_be_public(visit.settings, typed["url"])
        register.change(store, source.name, typed | {"exclude": exclude}, public_only=public_only)
    except HarvesterError as error:
        return _source_page(visit, store, source.name, typed, str(error))
    return visit.redirect(path_of(source.name), "source-changed")


@router.post("/sources/sections")
def choose_sections(visit: Visitor, store: RequestStore, user: UserName, form: Posted) -> Response:
    source = register.find(store, text_of(form, "name"))
    before, listed = sections.left_out_by(source.scope.exclude), set(texts_of(form, "listed"))
    # A section that a colleague has left out meanwhile is not on this form.
    left_out = [*(path for path in before if path not in listed), *source_form.unticked(form)]
    exclude = sections.pattern(sections.own_pattern(source.scope.exclude), left_out)
    register.change(store, source.name, {"exclude": exclude})
    taken_in = {
        Rule(url_key(sections.address_of(path, source.url)), "hide") for path in {*before} - {*left_out}
    }
    for stored in site_rules.every(store):
        if stored.rule in taken_in:
            rules.remove(store, stored, user)
    to_hide = left_out if text_of(form, "hide") else []
    hidden = sum(hiding.hide(store, sections.address_of(path, source.url), user) for path in to_hide)
    return visit.redirect(path_of(source.name), "sections-hidden" if hidden else "source-changed")


@router.post("/sources/harvest")
def harvest_now(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    register.request(store, [text_of(form, "name")])
    return _back(visit, form)


@router.post("/sources/stop")
def stop_harvest(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    register.stop(store, text_of(form, "name"))
    return _back(visit, form)


@router.post("/sources/withdrawals")
def decide_withdrawals(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    if text_of(form, "do") == "confirm":
        withdrawing.confirm(store, text_of(form, "name"))
        return _back(visit, form, "withdrawals-confirmed")
    withdrawing.keep(store, text_of(form, "name"))
    return _back(visit, form, "withdrawals-kept")


@router.post("/sources/remove")
def remove_source(visit: Visitor, store: RequestStore, form: Posted) -> Response:
    register.remove(store, text_of(form, "name"))
    return visit.redirect("/sources", "source-removed")


def _back(visit: Visit, form: Mapping[str, object], notice: str | None = None) -> Response:
    return visit.redirect(text_of(form, "next") or path_of(text_of(form, "name")), notice)


def _source_page(visit: Visit, store: Store, name: str, typed: dict[str, str], fault: str = "") -> Response:
    status = next((one for one in statuses(store) if one.source.name == name), None)
    if status is None:
        raise HTTPException(404)
    source, runs = status.source, past_runs(store, name, _RUNS_SHOWN)
    has_tree = source.kind == "site" and not (status.is_running or status.requested)
    counts = sections.count_pages(address_keys(store, name, source.url)) if has_tree else {}
    return visit.page(
        "sources/source.html",
        400 if fault else 200,
        source_status=status,
        will_start=scheduling(store).will_start,
        count=sources.record_counts(store).get(name, 0),
        runs=runs,
        chart=chart_of(runs[::-1]),
        tree=sections.tree(counts, sections.left_out_by(source.scope.exclude), source.url),
        held_back=[held for held in withdrawing.held_back(store) if held.source == name],
        causes=withdrawing.REASONS,
        typed=typed or source_form.values_of(source),
        fault=fault,
    )
