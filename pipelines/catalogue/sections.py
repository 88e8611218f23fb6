"""Hiding a part of a site for good, with the pages that it gains later."""

from typing import NamedTuple

from mappings.addresses import is_web_url, url_key
from pipelines.catalogue import editing
from pipelines.catalogue.overlay import is_in_hidden_section
from pipelines.site_rules import Rule
from pipelines.store import editlog, site_rules
from pipelines.store.connection import Store

_MOST_PARTS = 8


class Section(NamedTuple):
    key: str
    numbers: list[int]
    """Of the records that readers see there."""

    @property
    def is_site(self) -> bool:
        return self.key == Rule(self.key, "hide").site


def around(store: Store, url: str) -> list[Section]:
    """The sections that hold this address, by its path and by each parameter, the smallest first."""
    if not is_web_url(url):
        return []
    path, _, query = url_key(url).partition("?")
    steps = path.split("/")
    keys = [f"{path}?{pair}" for pair in query.split("&")[:_MOST_PARTS] if pair]
    keys += ["/".join(steps[:depth]) for depth in range(min(len(steps), _MOST_PARTS), 0, -1)]
    found = [Section(key, site_rules.covered_by(store, Rule(key, "hide"), shown_only=True)) for key in keys]
    # The page itself, or a parameter that only it has, is no section.
    wider = [
        one for one in found if one.numbers[1:] or one.is_site or not ("?" in one.key or one.key == path)
    ]
    return sorted(wider, key=lambda one: len(one.numbers))


def hide(store: Store, url: str, user: str, record_id: str | None = None) -> int:
    """Hides what lies at and under an address or a section's key. Returns how many records that took."""
    rule = Rule(url_key(url), "hide")
    with store.transaction():
        if all(stored.rule != rule for stored in site_rules.every(store)):
            site_rules.put(store, rule, user, record_id)
    numbers = site_rules.covered_by(store, rule)
    return editing.each_record(store, numbers, lambda n: editing.flag_hidden(store, n, user, "hide-section"))


def show(store: Store, url: str, user: str) -> None:
    """Takes `hide` back. What was hidden by hand, or lies in another hidden section, stays hidden."""
    rule = Rule(url_key(url), "hide")
    numbers = [stored.n for stored in site_rules.every(store) if stored.rule == rule]
    for number in numbers:
        site_rules.delete(store, number)

    def show_record(number: int) -> None:
        acts = [made.action for made in editlog.edits_of(store, number) if "hide" in made.action]
        url = editing.record_at(store, number).description.url
        if acts[-1:] != ["hide"] and not is_in_hidden_section(store, url):
            editing.flag_hidden(store, number, user, "unhide")

    editing.each_record(store, site_rules.covered_by(store, rule) if numbers else [], show_record)
