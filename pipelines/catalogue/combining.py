"""The one harvested description that a record's captures add up to."""

from dataclasses import replace
from typing import NamedTuple

from mappings.addresses import site_of, url_key
from mappings.model import Description, Status
from pipelines.capture import Capture
from pipelines.choose import choose
from pipelines.identity import claim, shares_title
from pipelines.store.captures import held_by_record, site_template
from pipelines.store.connection import Store

_HEALTH: tuple[Status, ...] = ("live", "unreachable", "withdrawn")


class Harvested(NamedTuple):
    description: Description
    status: Status
    source_name: str | None
    topic: str | None


def harvested(store: Store, record: int) -> Harvested | None:
    """What the sources say of a record. None for one whose captures have all gone to another."""
    held = held_by_record(store, record)
    if not held:
        return None
    leads = list({one.capture.channel: one for one in reversed(held)}.values())[::-1]
    speakers = [one for one in leads if one.capture.channel != "document"] or leads
    lead = leads[0].capture
    statements = [found for one in speakers for found in one.capture.candidates.statements]
    for full_text in leads[len(speakers) :]:
        statements += [
            found for found in full_text.capture.candidates.all("format") if found.qualifier == "extent"
        ]
    warnings = [text for one in speakers for text in one.capture.candidates.warnings]
    candidates = lead.candidates.with_statements(statements, warnings)
    if lead.channel != "oai" and _is_contested(store, lead, record):
        candidates = readdressed(candidates, lead.key)
    named = next((one.capture for one in held if one.capture.source_name), lead)
    return Harvested(
        replace(choose(candidates, template_for(store, lead)), evidence={}),
        max((one.status for one in speakers), key=_HEALTH.index),
        named.source_name,
        named.topic,
    )


def template_for(store: Store, capture: Capture) -> frozenset[str]:
    """Only pages are chosen again when their site's template changes, so only they may depend on it."""
    return site_template(store, site_of(capture.key)) if capture.channel == "page" else frozenset()


def have_one_title(store: Store, one: Capture, other: Capture) -> bool:
    """Whether either offers the title that would be chosen for the other."""

    def title_of(capture: Capture) -> str:
        return choose(capture.candidates, template_for(store, capture)).title or ""

    return shares_title(title_of(one), other) or shares_title(title_of(other), one)


def readdressed(description: Description, url: str) -> Description:
    statements = tuple(
        found._replace(value=url)
        if (found.element, found.value) == ("identifier", description.url)
        else found
        for found in description.statements
    )
    return replace(description, url=url, statements=statements)


def _is_contested(store: Store, capture: Capture, record: int) -> bool:
    """Whether the page's canonical address is also given by a different resource, and so is not its own."""
    return url_key(capture.candidates.url) != url_key(capture.key) and bool(
        store.value(
            "SELECT 1 FROM ties JOIN captures ON captures.n = ties.capture WHERE tie = ? AND record != ?",
            [claim(capture.candidates.url), record],
        )
    )
