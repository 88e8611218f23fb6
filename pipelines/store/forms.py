"""Reading the UNIMARC and Turtle that are stored beside each record."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from mappings.model import Record
from pipelines.store import records
from pipelines.store.connection import Store
from pipelines.store.packing import unpack
from pipelines.store.records import IS_SHOWN

_PAGE = 500


@dataclass(frozen=True)
class Form:
    column: str
    """`unimarc` or `rdf`."""
    stamp: int
    """The fingerprint under which it must have been made."""


@dataclass(frozen=True)
class Choice:
    """Which records. Times are in the store's form."""

    shown_since: str = ""
    deleted_since: str | None = None
    """None for no deletions."""
    source_name: str | None = None


def select(
    store: Store, choice: Choice, form: Form | None, among: Iterable[int] | None = None
) -> Iterator[Record | bytes]:
    """In the order of entry, or in that of `among`: the stored form of a shown record, else the record."""
    stored = f"iif(stamp = :stamp AND {IS_SHOWN}, {form.column}, NULL)" if form else "NULL"
    query = (
        f"SELECT n, {stored} FROM records JOIN contents ON record = n"
        f" WHERE touched >= iif({IS_SHOWN}, :shown_since, :deleted_since)"
        " AND (:source_name IS NULL OR source_name = :source_name)"
    )
    values = {**vars(choice), "stamp": form and form.stamp}
    is_packed = form is not None and form.column == "rdf"
    for number, data in _paged(store, query, values) if among is None else _each(store, query, values, among):
        if data:
            yield unpack(data) if is_packed else data
        elif record := records.by_number(store, number):
            yield record


def unimarc_of(store: Store, record_id: str, stamp: int) -> bytes | None:
    query = (
        f"SELECT unimarc FROM records JOIN contents ON record = n WHERE id = ? AND stamp = ? AND {IS_SHOWN}"
    )
    data: bytes | None = store.value(query, [record_id, stamp])
    return data or None


def _paged(store: Store, query: str, values: dict[str, object]) -> Iterator[tuple[int, bytes | None]]:
    """No read stays open between pages."""
    last = 0
    query = f"{query} AND n > :n ORDER BY n LIMIT {_PAGE}"
    while rows := store.conn.execute(query, {**values, "n": last}).fetchall():
        yield from rows
        last = rows[-1][0]


def _each(
    store: Store, query: str, values: dict[str, object], numbers: Iterable[int]
) -> Iterator[tuple[int, bytes | None]]:
    for number in numbers:
        yield from store.conn.execute(f"{query} AND n = :n", {**values, "n": number}).fetchall()
