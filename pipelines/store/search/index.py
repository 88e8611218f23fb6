"""Keeping the search index in step with the records."""

import zlib
from collections.abc import Iterable
from typing import NamedTuple

from mappings.model import Record
from pipelines.store.connection import Store
from pipelines.store.search import changes
from pipelines.store.search.entries import COLUMNS, date_digits, terms_of
from pipelines.store.search.facets import HEADING_FACETS, facets_of
from pipelines.store.search.headings import filing_key
from pipelines.store.search.vocabulary import note_words
from pipelines.store.search.words import folded

_TITLE_SORTED_BY = 24
_PAGES_MERGED = 1000
"""In one transaction."""
_HEADINGS = ("title", "author", "contributor", "publisher", "subject")
_VALUES = f"rowid, {', '.join(COLUMNS)}) VALUES ({', '.join('?' * (len(COLUMNS) + 1))}"
_ADDED = "ON CONFLICT DO UPDATE SET held = held + ?1, shown = shown + ?2, approved = approved + ?3"
# A window of 8 kB holds all of a record, and costs less to set up than zlib's usual one.
_WINDOW = -13


class _Entry(NamedTuple):
    """A row of `search_entries`."""

    record: int
    shown: int
    approved: int
    title_length: int
    title: str | None
    date: str | None
    facets: str


def index_record(store: Store, number: int, record: Record) -> None:
    """Call inside the transaction that writes the record. What has not changed is not written again."""
    facets = facets_of(record)
    title = record.description.title or ""
    entry = _Entry(
        number, not record.is_deleted, not record.is_deleted and record.approved, len(folded(title)),
        filing_key(title, _TITLE_SORTED_BY) or None, min(date_digits(record.description.date), default=None),
        "\n".join(map(":".join, facets)),
    )  # fmt: skip
    _put_entry(store, number, entry)
    _put_terms(store, number, terms_of(store, record, facets))
    changes.note_record(store, number, record)


def drop_record(store: Store, number: int) -> None:
    """Call before the record's row is deleted."""
    _put_entry(store, number, None)
    _put_terms(store, number, {})
    changes.note_dropped(store, number)


def merge_segments(store: Store) -> None:
    """For the end of a harvest. A search looks each form of each word up in every segment of the index."""
    is_merging = True
    while is_merging:
        with store.transaction():
            before = store.conn.total_changes
            store.execute("INSERT INTO search_text (search_text, rank) VALUES ('merge', ?)", [_PAGES_MERGED])
            # The command itself counts as one change.
            is_merging = store.conn.total_changes > before + 1


def _put_entry(store: Store, number: int, new: _Entry | None) -> None:
    row = store.execute("SELECT * FROM search_entries WHERE record = ?", [number]).fetchone()
    old = row and _Entry(*row)
    if old == new:
        return
    if old:
        _count(store, old, -1)
        store.execute("DELETE FROM search_entries WHERE record = ?", [number])
    if new:
        _count(store, new, 1)
        store.execute("INSERT INTO search_entries VALUES (?, ?, ?, ?, ?, ?, ?)", new)


def _count(store: Store, entry: _Entry, sign: int) -> None:
    steps = sign, sign * entry.shown, sign * entry.approved
    pairs = [("all", ""), *(line.partition(":")[::2] for line in entry.facets.split("\n") if line)]
    store.conn.executemany(
        f"INSERT INTO search_counts VALUES (?4, ?5, ?1, ?2, ?3) {_ADDED}",
        [(*steps, *pair) for pair in pairs if pair[0] not in HEADING_FACETS],
    )
    store.conn.executemany(
        f"INSERT INTO search_headings VALUES (?4, ?5, ?6, ?1, ?2, ?3) {_ADDED}",
        [(*steps, facet, filing_key(value), value) for facet, value in pairs if facet in HEADING_FACETS],
    )


def _put_terms(store: Store, number: int, terms: dict[str, str]) -> None:
    kept = store.value("SELECT terms FROM search_terms WHERE record = ?", [number])
    old = zlib.decompress(kept, _WINDOW).decode().split("\n") if kept else []
    new = list(terms.values())
    if old == new:
        return
    if old:
        removal = _VALUES.replace("VALUES (", "VALUES ('delete', ")
        store.execute(f"INSERT INTO search_text (search_text, {removal})", [number, *old])
        store.execute("DELETE FROM search_terms WHERE record = ?", [number])
    if new:
        store.execute(f"INSERT INTO search_text ({_VALUES})", [number, *new])
        store.execute("INSERT INTO search_terms VALUES (?, ?)", [number, _deflated(new)])
        note_words(store, {word for column in _HEADINGS for word in terms[column].split()})


def _deflated(columns: Iterable[str]) -> bytes:
    deflater = zlib.compressobj(level=1, wbits=_WINDOW, memLevel=6)
    return deflater.compress("\n".join(columns).encode()) + deflater.flush()
