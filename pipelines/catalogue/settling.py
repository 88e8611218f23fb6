"""The end of a harvest: what can be judged only when a site's pages are all in.

A site's template is worked out from all its pages, and the records that it touches are chosen again. So the
order in which pages arrived leaves no trace. Work cut short by a crash is done by the next call.
"""

from collections.abc import Callable, Collection, Iterator, Sequence

from pipelines.catalogue.authorities.following import catch_up
from pipelines.catalogue.grouping import part_strangers
from pipelines.catalogue.revisions import refresh
from pipelines.choose.template import template_of
from pipelines.store.captures import mark_again, site_template
from pipelines.store.connection import Store, read_json, to_json

_BATCH = 200


def settle(store: Store, sites: Collection[str] | None = None) -> None:
    """Settles the given sites, as `site_of` names them, or the whole store."""
    catch_up(store)
    for site, stale in store.execute("SELECT site, stale FROM sites WHERE stale").fetchall():
        if sites is None or site in sites:
            _settle_site(store, site, stale)
    open_records = "SELECT n FROM records WHERE NOT settled"
    if sites is not None:
        open_records += (
            " AND EXISTS (SELECT 1 FROM captures WHERE record = records.n"
            " AND +site IN (SELECT value FROM json_each(:sites)))"
        )
    with store.transaction():
        store.execute(
            f"UPDATE records SET settled = 1 WHERE n IN ({open_records})",
            {"sites": to_json(list(sites or ()))},
        )


def settle_record(store: Store, number: int) -> None:
    """For one page saved by hand. Its site may be large, or in the middle of a crawl, and is left to that."""
    with store.transaction():
        keys = store.column("SELECT key FROM captures WHERE record = ?", [number])
        part_strangers(store, number)
        for key in keys:
            refresh(store, store.value("SELECT record FROM captures WHERE key = ?", [key]), final=True)


def rebuild(store: Store) -> Iterator[bool]:
    """Derives every record again from what the store holds. Yields, for each, whether its content changed."""
    store.remember_cataloguing()
    _in_batches(store, store.column("SELECT n FROM records"), mark_again)
    store.execute("UPDATE sites SET stale = stale + 1")
    settle(store)
    last = 0
    while batch := store.column(f"SELECT n FROM records WHERE n > ? ORDER BY n LIMIT {_BATCH}", [last]):
        with store.transaction():
            changes = [refresh(store, record, final=True, rederive=True) for record in batch]
        yield from changes
        last = batch[-1]


def _settle_site(store: Store, site: str, stale: int) -> None:
    shared = store.column(
        "SELECT DISTINCT record FROM captures AS mine WHERE site = ?"
        " AND EXISTS (SELECT 1 FROM captures WHERE record = mine.record AND n != mine.n)",
        [site],
    )
    _in_batches(store, shared, part_strangers)
    template = template_of(marks for _, marks in _marks(store, site))
    # A template cut off half applied has no marks to compare with, so every record is looked at again.
    was_cut_off = store.value("SELECT applying FROM sites WHERE site = ?", [site])
    turned = template ^ site_template(store, site)
    if turned or was_cut_off:
        store.execute(
            "UPDATE sites SET template = ?, applying = 1 WHERE site = ?", [to_json(sorted(template)), site]
        )
        touched = [record for record, marks in _marks(store, site) if was_cut_off or turned & marks]
        _in_batches(store, touched, refresh)
    store.execute("UPDATE sites SET stale = max(0, stale - ?), applying = 0 WHERE site = ?", [stale, site])


def _marks(store: Store, site: str) -> Iterator[tuple[int, frozenset[str]]]:
    """One set of marks for each record, so that copies of a page do not pass for a template."""
    rows = store.execute(
        "SELECT record, marks, min(key) FROM captures WHERE site = ? AND channel = 'page' GROUP BY record",
        [site],
    )
    return ((record, frozenset(read_json(marks))) for record, marks, _ in rows)


def _in_batches(store: Store, numbers: Sequence[int], work: Callable[[Store, int], object]) -> None:
    for start in range(0, len(numbers), _BATCH):
        with store.transaction():
            for number in numbers[start : start + _BATCH]:
                if store.value("SELECT 1 FROM records WHERE n = ?", [number]):
                    work(store, number)
