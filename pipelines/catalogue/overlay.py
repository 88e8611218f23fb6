"""What cataloguers have laid over a harvested description: site rules, then corrections, then headings."""

from typing import NamedTuple

from mappings.model import Description
from pipelines.edits import TOPIC, apply_corrections, conflicts
from pipelines.link import link_names
from pipelines.site_rules import apply_rules
from pipelines.store import editlog, site_rules
from pipelines.store.connection import Store


class Overlay(NamedTuple):
    description: Description
    topic: str | None
    conflicts: tuple[str, ...]


def overlay(store: Store, number: int, harvested: Description, topic: str | None) -> Overlay:
    corrections = editlog.corrections(editlog.edits_of(store, number))
    by_rules = ruled(store, harvested)
    decided = set(corrections)
    if harvested.all("publisher") and not by_rules.all("publisher"):
        decided.add("publisher")
    if TOPIC in corrections:
        topic = next((found.value for found in corrections[TOPIC].statements), None)
    description = link_names(store, apply_corrections(by_rules, corrections), decided)
    # A new rule is no change by the site, so conflicts are judged without the rules.
    return Overlay(description, topic, conflicts(harvested, corrections))


def ruled(store: Store, harvested: Description) -> Description:
    return apply_rules(harvested, site_rules.covering(store, harvested.url))


def is_in_hidden_section(store: Store, url: str) -> bool:
    return any(rule.kind == "hide" for rule in site_rules.covering(store, url))
