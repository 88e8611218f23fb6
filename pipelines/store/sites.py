"""What is known of each site as a whole: its template, and whether that is up to date."""

from collections.abc import Iterator

from pipelines.store.connection import Store, read_json, to_json


def stale(store: Store) -> dict[str, int]:
    """The sites whose pages have changed since their template was worked out, with the count of changes."""
    return dict(store.execute("SELECT site, stale FROM sites WHERE stale"))


def changes_while_new(store: Store, site: str, most_pages: int) -> int:
    """The count of changes of a site that has no template, and no more than so many pages. Else 0."""
    query = (
        "SELECT stale FROM sites WHERE site = ?1 AND template = '[]'"
        " AND NOT EXISTS (SELECT 1 FROM captures WHERE site = ?1 LIMIT 1 OFFSET ?2)"
    )
    return int(store.value(query, [site, most_pages]) or 0)


def mark_all_stale(store: Store) -> None:
    store.execute("UPDATE sites SET stale = stale + 1")


def begin_applying(store: Store, site: str, template: frozenset[str]) -> None:
    query = "UPDATE sites SET template = ?, applying = 1 WHERE site = ?"
    store.execute(query, [to_json(sorted(template)), site])


def is_applying(store: Store, site: str) -> bool:
    return bool(store.value("SELECT applying FROM sites WHERE site = ?", [site]))


def end_applying(store: Store, site: str, changes: int) -> None:
    store.execute("UPDATE sites SET stale = max(0, stale - ?), applying = 0 WHERE site = ?", [changes, site])


def marks(store: Store, site: str) -> Iterator[tuple[int, frozenset[str]]]:
    """One set of marks for each record, so that copies of a page do not pass for a template."""
    rows = store.execute(
        "SELECT record, marks, min(key) FROM captures WHERE site = ? AND channel = 'page' GROUP BY record",
        [site],
    )
    return ((record, frozenset(read_json(found))) for record, found, _ in rows)


def shared_records(store: Store, site: str) -> list[int]:
    """Those with more than one capture."""
    return store.column(
        "SELECT DISTINCT record FROM captures AS mine WHERE site = ?"
        " AND EXISTS (SELECT 1 FROM captures WHERE record = mine.record AND n != mine.n)",
        [site],
    )
