"""The rules that one correction suggests, each with a preview of what it would do to the site."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from harvester.config.settings import Settings
from harvester.config.site_rules import with_selector, with_site_rules
from harvester.extractors.encoding import as_utf8
from harvester.extractors.locating import selectors_for
from harvester.extractors.markup import Markup, parse
from harvester.extractors.overrides import values_at
from harvester.extractors.page import Page
from harvester.net.failures import FetchError
from harvester.web.editor.opening import chosen_from, examined, guarded_fetch
from mappings.errors import HarvesterError
from mappings.model import Record
from pipelines.catalogue import site_rules
from pipelines.catalogue.site_rules import Change
from pipelines.site_rules import Rule
from pipelines.store.connection import Store

_CHANGES_SHOWN = 8
_PAGES_TRIED = 4
# Reading more records than this would keep the cataloguer waiting.
_MOST_RECORDS_TRIED = 2000
_LONGEST_PAUSE_SECONDS = 1


class Proposal(NamedTuple):
    rule: Rule
    examples: list[Change]
    changed: int
    tried: int
    total: int
    """The other records of the site."""


class _Fetched(NamedTuple):
    record: Record
    page: Page
    markup: Markup


def constant_proposals(store: Store, record: Record, element: str) -> Iterator[Proposal]:
    for rule in site_rules.constants_from(store, record, element):
        others = site_rules.others_covered(store, rule, record)
        tried = _spread(others, _MOST_RECORDS_TRIED)
        changes = list(site_rules.changes_by(store, rule, tried))
        yield Proposal(rule, changes[:_CHANGES_SHOWN], len(changes), len(tried), len(others))


def selector_proposal(store: Store, settings: Settings, record: Record, element: str) -> Proposal | None:
    """The store keeps no pages, so the record's own and a few others are fetched.

    None if the value is not on the page. Raises FetchError if that page cannot be had.
    """
    rule, made = (
        site_rules.selecting(store, record, element),
        site_rules.correction_of(store, record, element),
    )
    own = _fetched(store, settings, record) if rule else None
    selectors = selectors_for(own.markup, made.added, made.after) if own else []
    if rule is None or not selectors:
        return None
    others = site_rules.others_covered(store, rule, record)
    samples = list(_samples(store, settings, site_rules.open_to(store, rule, _spread(others, _PAGES_TRIED))))
    best = max(selectors, key=lambda one: sum(bool(values_at(it.markup, one, element)) for it in samples))
    rule = rule._replace(selector=best)
    changes = list(
        _changes(store, with_selector(with_site_rules(settings, store), store, rule), rule, samples)
    )
    return Proposal(rule, changes, len(changes), len(samples), len(others))


def _changes(store: Store, settings: Settings, rule: Rule, samples: Sequence[_Fetched]) -> Iterator[Change]:
    for record, page, markup in samples:
        with suppress(HarvesterError):
            if values_at(markup, rule.selector, rule.element):
                read = chosen_from(store, examined(settings, page, record.source_name))
                yield from filter(None, [site_rules.change_to(record, read, rule.element)])


def _samples(store: Store, settings: Settings, among: Iterator[Record]) -> Iterator[_Fetched]:
    for record in among:
        time.sleep(min(settings.crawl.delay, _LONGEST_PAUSE_SECONDS))
        with suppress(FetchError):
            yield from filter(None, [_fetched(store, settings, record)])


def _fetched(store: Store, settings: Settings, record: Record) -> _Fetched | None:
    """None for a record that was made from no web page."""
    if not (address := site_rules.page_of(store, record)):
        return None
    page = guarded_fetch(settings, address, record.source_name)
    markup = parse(as_utf8(page.body, page.headers.get("content-type", "")), page.url)
    return _Fetched(record, page, markup) if markup else None


def _spread(numbers: Sequence[int], count: int) -> Sequence[int]:
    """So many of them, at even steps and ending with the last: the first of a site is often its home page."""
    if len(numbers) <= count:
        return numbers
    return [numbers[len(numbers) * step // count - 1] for step in range(1, count + 1)]
