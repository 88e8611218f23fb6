"""The end of a harvest: what can be judged only when a site's pages are all in.

A site's template is worked out from all its pages, and the records that it touches are chosen again. So the
order in which pages arrived leaves no trace. Work cut short by a crash is done by the next call.
"""

from collections.abc import Callable, Collection, Sequence

from pipelines.catalogue.authorities.following import catch_up
from pipelines.catalogue.grouping import part_strangers
from pipelines.catalogue.revisions import refresh
from pipelines.choose.template import template_of, touches
from pipelines.store import captures, contents, records
from pipelines.store import sites as stored_sites
from pipelines.store.connection import Store
from pipelines.store.search.index import merge_segments

_BATCH = 200
_PAGES_TO_LEARN_FROM = 30
_MOST_OF_NEW_SITE = 300


def settle(store: Store, sites: Collection[str] | None = None) -> None:
    """Settles the given sites, as `site_of` names them, or the whole store."""
    catch_up(store)
    for site, changes in stored_sites.stale(store).items():
        if sites is None or site in sites:
            _settle_site(store, site, changes)
    with store.transaction():
        contents.settle_all(store, sites)
    merge_segments(store)


def learn_templates(store: Store, sites: Collection[str]) -> None:
    """Works out the template of a new site from its first pages.

    The rest are then chosen once, and `settle` goes back only to those for which the early guess was wrong.
    """
    for site in sites:
        changes = stored_sites.changes_while_new(store, site, _MOST_OF_NEW_SITE)
        if changes >= _PAGES_TO_LEARN_FROM:
            _apply_template(store, site)
            # One change stays counted, since copies that have come to differ are not parted yet.
            stored_sites.end_applying(store, site, changes - 1)


def settle_record(store: Store, number: int) -> None:
    """For one page saved by hand. Its site may be large, or in the middle of a crawl, and is left to that."""
    with store.transaction():
        keys = captures.keys_of(store, number)
        part_strangers(store, number)
        for key in keys:
            refresh(store, captures.record_of(store, key) or number, final=True)


def _settle_site(store: Store, site: str, changes: int) -> None:
    _in_batches(store, stored_sites.shared_records(store, site), part_strangers)
    _apply_template(store, site)
    stored_sites.end_applying(store, site, changes)


def _apply_template(store: Store, site: str) -> None:
    template = template_of(marks for _, marks in stored_sites.marks(store, site))
    # A template cut off half applied has no marks to compare with, so every record is looked at again.
    was_cut_off = stored_sites.is_applying(store, site)
    turned = template ^ captures.site_template(store, site)
    if turned or was_cut_off:
        stored_sites.begin_applying(store, site, template)
        pages = stored_sites.marks(store, site)
        touched = [record for record, marks in pages if was_cut_off or touches(turned, marks)]
        _in_batches(store, touched, refresh)


def _in_batches(store: Store, numbers: Sequence[int], work: Callable[[Store, int], object]) -> None:
    for start in range(0, len(numbers), _BATCH):
        with store.transaction():
            for number in numbers[start : start + _BATCH]:
                if records.exists(store, number):
                    work(store, number)
