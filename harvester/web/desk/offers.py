"""The offer to apply a correction to the rest of its site."""

from typing import NamedTuple

from mappings.model import ELEMENTS, Record
from pipelines.catalogue import editing
from pipelines.catalogue.site_rules import site_section
from pipelines.store import editlog, records, site_rules
from pipelines.store.connection import Store


class Offer(NamedTuple):
    record: Record
    elements: list[str]


def offer_for(store: Store, record: Record) -> Offer | None:
    """For the elements of the record's latest edit from which no rule has been made since."""
    log = editing.history(store, record.id)
    last = next((made for made in reversed(log) if made.changes), None)
    if last is None or last.action != "edit" or last.bulk:
        return None
    made = {
        one.rule.element
        for one in site_rules.every(store)
        if one.record_id == record.id and one.at >= last.at
    }
    elements = [element for element in ELEMENTS if last.changes.get(element) and element not in made]
    has_others = site_rules.has_several_records(store, site_section(record.description.url))
    return Offer(record, elements) if elements and has_others else None


def latest_offer(store: Store, user: str) -> Offer | None:
    """For a page that follows a correction, and shows other records."""
    number = editlog.last_corrected_by(store, user)
    record = records.by_number(store, number) if number else None
    return offer_for(store, record) if record else None
