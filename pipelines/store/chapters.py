"""Which pages are chapters of which book, and what they have taken from it."""

from collections.abc import Collection, Sequence

from mappings.addresses import site_of, url_key
from mappings.model import Statement
from pipelines.store.connection import Store, read_json, to_json


def note(store: Store, key: str, book: str) -> list[Statement]:
    """Returns what the chapter has inherited so far."""
    query = (
        "INSERT INTO chapters (key, site, book) VALUES (?, ?, ?) ON CONFLICT DO UPDATE"
        " SET inherited = iif(book = excluded.book, inherited, '[]'), book = excluded.book"
        " RETURNING inherited"
    )
    (inherited,) = store.column(query, [key, site_of(key), book])
    return list(map(Statement.from_json, read_json(inherited)))


def books(store: Store, sites: Collection[str]) -> list[tuple[str, int]]:
    """The address and the record of each book that the store has."""
    query = "SELECT DISTINCT book FROM json_each(?) JOIN chapters ON site = value"
    found = store.column(query, [to_json(list(sites))])
    records = (store.value("SELECT min(n) FROM records WHERE url_key = ?", [url_key(book)]) for book in found)
    return [(book, record) for book, record in zip(found, records, strict=True) if record]


def set_inherited(store: Store, book: str, statements: Sequence[Statement]) -> list[str]:
    """Returns the keys of the chapters that had something else."""
    query = (
        "UPDATE chapters SET inherited = ?1 WHERE site = ?2 AND book = ?3 AND inherited != ?1 RETURNING key"
    )
    return store.column(query, [to_json([one.to_json() for one in statements]), site_of(book), book])
