"""The classes and headings that have been suggested for records. They are no part of a description."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mappings.model import ELEMENTS, Record
from pipelines.store import records
from pipelines.store.connection import Store, read_json, timestamp, to_json
from pipelines.store.records import IS_SHOWN
from pipelines.subjects import CLASS_SCHEMES, Example, Suggestion

_COLUMNS = "scheme, value, score, similar"


class Basis(NamedTuple):
    """What a record's suggestions were made from."""

    knowledge: str
    digest: int
    vector: bytes


def of_record(store: Store, record_id: str) -> list[Suggestion]:
    """Without those that the record has by now."""
    record = records.by_id(store, record_id)
    return _lacking(record, _stored(store, record_id)) if record else []


def above(store: Store, score: float) -> Iterator[tuple[str, Suggestion]]:
    """The best class of each shown record that has none of its scheme, with the record's id."""
    rows = store.execute(
        f"SELECT id, {_COLUMNS} FROM suggestions JOIN records ON n = record"
        f" WHERE place = 0 AND score > ? AND {IS_SHOWN} AND NOT EXISTS"
        " (SELECT 1 FROM examples, json_each(subjects)"
        "  WHERE examples.record = records.n AND json_each.value ->> 0 = scheme) ORDER BY n",
        [score],
    )
    return iter([(record_id, _from_row(row)) for record_id, *row in rows])


def exported(store: Store, record: Record) -> list[Suggestion]:
    """Those above the library's score. A class goes out only for a record that has none of its scheme."""
    if (least := store.cataloguing.rules.suggestions_above) is None:
        return []
    classed = {found.scheme for found in record.description.all("subject")} & CLASS_SCHEMES
    lacking = _lacking(record, _stored(store, record.id))
    return [one for one in lacking if one.score > least and one.scheme not in classed]


def with_suggestions(store: Store, record: Record) -> Record:
    if not (added := exported(store, record)):
        return record
    statements = [*record.description.statements, *(one.as_statement() for one in added)]
    statements.sort(key=lambda found: ELEMENTS.index(found.element))
    return replace(record, description=record.description.with_statements(statements))


def due(store: Store, knowledge: str | None) -> list[int]:
    """The shown records that have changed since their suggestions, or had them from other knowledge."""
    return store.column(
        f"SELECT n FROM records LEFT JOIN suggested ON record = n WHERE {IS_SHOWN}"
        " AND (suggested.changed IS NOT records.changed OR knowledge != ?) ORDER BY n",
        [knowledge],
    )


def basis(store: Store, number: int) -> Basis | None:
    row = store.execute(
        "SELECT knowledge, digest, vector FROM suggested WHERE record = ?", [number]
    ).fetchone()
    return Basis(*row) if row else None


def put(store: Store, number: int, record: Record, made_from: Basis, found: Iterable[Suggestion]) -> None:
    query = "INSERT OR REPLACE INTO suggested VALUES (?, ?, ?, ?, ?)"
    store.execute(query, [number, timestamp(record.changed), *made_from])
    store.execute("DELETE FROM suggestions WHERE record = ?", [number])
    store.conn.executemany(
        "INSERT INTO suggestions VALUES (?, ?, ?, ?, ?, ?)",
        [
            (number, place, one.scheme or "", one.value, one.score, to_json(one.similar))
            for place, one in enumerate(found)
        ],
    )


def _stored(store: Store, record_id: str) -> list[Suggestion]:
    query = f"SELECT {_COLUMNS} FROM suggestions JOIN records ON n = record WHERE id = ? ORDER BY place"
    return list(map(_from_row, store.execute(query, [record_id])))


def _lacking(record: Record, found: Iterable[Suggestion]) -> list[Suggestion]:
    has = {subject.value.casefold() for subject in record.description.all("subject")}
    return [one for one in found if one.value.casefold() not in has]


def _from_row(row: Sequence[Any]) -> Suggestion:
    scheme, value, score, similar = row
    return Suggestion(scheme or None, value, score, tuple(Example(*one) for one in read_json(similar)))
