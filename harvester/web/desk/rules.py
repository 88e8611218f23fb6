"""Site rules: making one from a correction, hiding a section, and the list of them all."""

from itertools import groupby
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from harvester.config.sources import SourceSettings
from harvester.context import RequestStore
from harvester.net.failures import FetchError
from harvester.sources import register
from harvester.web.desk.proposals import constant_proposals, selector_proposal
from harvester.web.reading.record import AskedRecord
from harvester.web.visit import SIGNED_IN, Posted, UserName, Visitor, number_in, text_of
from mappings.model import ELEMENTS, Record
from pipelines.catalogue import sections, site_rules
from pipelines.site_rules import Rule
from pipelines.store import records
from pipelines.store import site_rules as stored_rules
from pipelines.store.connection import Store

router = APIRouter(dependencies=[SIGNED_IN])

_TITLES_SHOWN = 3
_LONGEST_SELECTOR = 1000


@router.get("/rules")
def list_rules(visit: Visitor, store: RequestStore) -> Response:
    source = visit.parameter("source")
    sites = [
        (site, stored_rules.source_names(store, site), list(rules))
        for site, rules in groupby(stored_rules.every(store), lambda stored: stored.rule.site)
    ]
    return visit.page("rules.html", source=source, sites=[one for one in sites if source in ("", *one[1])])


@router.post("/rules/remove")
def remove_rule(visit: Visitor, store: RequestStore, user: UserName, form: Posted) -> Response:
    for stored in stored_rules.every(store):
        if stored.n == number_in(text_of(form, "rule")):
            site_rules.remove(store, stored, user)
    return visit.redirect(f"/rules?{urlencode({'source': text_of(form, 'source')})}", "rule-removed")


@router.get("/records/{record_id}/section")
def choose_section(visit: Visitor, store: RequestStore, record: AskedRecord) -> Response:
    choices = [
        (section, list(records.by_numbers(store, section.numbers[-_TITLES_SHOWN:])))
        for section in sections.around(store, record.description.url)
    ]
    return visit.page("section.html", record=record, choices=choices)


@router.post("/records/{record_id}/section")
def hide_section(
    visit: Visitor, store: RequestStore, record: AskedRecord, user: UserName, form: Posted
) -> Response:
    key = text_of(form, "section")
    if all(section.key != key for section in sections.around(store, record.description.url)):
        raise HTTPException(400)
    sections.hide(store, key, user, record.id)
    return visit.redirect("/rules", "section-hidden")


@router.get("/records/{record_id}/rule")
def no_preview(visit: Visitor, record: AskedRecord) -> Response:
    return visit.redirect(f"/records/{record.id}")


@router.post("/records/{record_id}/rule")
def preview_rules(visit: Visitor, store: RequestStore, record: AskedRecord, form: Posted) -> Response:
    element, fault = _element(text_of(form, "element")), ""
    try:
        located = selector_proposal(store, visit.settings, record, element)
    except FetchError as error:
        located, fault = None, str(error)
    proposals = [*filter(None, [located]), *constant_proposals(store, record, element)]
    return visit.page(
        "rule-preview.html", record=record, element=element, proposals=proposals, located=located, fault=fault
    )


@router.post("/records/{record_id}/rule/add")
def add_rule(
    visit: Visitor, store: RequestStore, record: AskedRecord, user: UserName, form: Posted
) -> Response:
    element, kind = _element(text_of(form, "element")), text_of(form, "kind")
    if kind == "select":
        rule = _selecting(store, record, element, text_of(form, "selector")[:_LONGEST_SELECTOR])
    else:
        rule = next(
            (one for one in site_rules.constants_from(store, record, element) if one.kind == kind), None
        )
    if rule is None:
        raise HTTPException(400)
    site_rules.lay_down(store, rule, user, record.id)
    if kind != "select":
        return visit.redirect("/rules", "rule-applied")
    names = stored_rules.source_names(store, rule.site, kind="site")
    register.request(store, names)
    return visit.redirect("/rules", "rule-harvesting" if names else "rule-waiting")


def _element(name: str) -> str:
    if name not in ELEMENTS:
        raise HTTPException(400)
    return name


def _selecting(store: Store, record: Record, element: str, selector: str) -> Rule | None:
    """A selector that the settings would refuse must not be stored, or no harvest could start."""
    try:
        SourceSettings(select={element: selector})
    except ValueError:
        return None
    return site_rules.selecting(store, record, element, selector)
