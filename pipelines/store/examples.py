"""The classed records that suggestions are learnt from, and what has been learnt."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mappings.model import Description
from pipelines.store.connection import Store, read_json, to_json
from pipelines.subjects import Subject, subjects_of, text_of

_MODEL = "subject model"


class StoredExample(NamedTuple):
    n: int
    record_id: str | None
    title: str
    subjects: list[Subject]
    vector: bytes
    terms: bytes


def note_record(store: Store, number: int, description: Description) -> None:
    """Call it in the transaction that writes the record. The model reads the text later."""
    if not _put(store, "record", number, description):
        store.execute("DELETE FROM examples WHERE record = ?", [number])


def add_from_file(store: Store, description: Description) -> bool:
    """Returns whether it has anything to teach. It replaces an earlier one of the same text."""
    key = hashlib.sha256(text_of(description).encode(errors="replace")).hexdigest()[:24]
    return _put(store, "key", key, description)


def forget_files(store: Store) -> int:
    store.execute("DELETE FROM classifiers")
    return store.execute("DELETE FROM examples WHERE record IS NULL").rowcount


def model_in_use(store: Store) -> str | None:
    """None for a store in which nothing has been suggested or learnt yet."""
    model: str | None = store.fact(_MODEL)
    return model


def use_model(store: Store, model: str) -> None:
    """The vectors of another model mean nothing to this one."""
    if model_in_use(store) != model:
        with store.transaction():
            store.execute("UPDATE examples SET vector = NULL WHERE vector IS NOT NULL")
            for table in ("heading_vectors", "classifiers", "suggested"):
                store.execute(f"DELETE FROM {table}")
            store.set_fact(_MODEL, model)


def unread(store: Store, most: int) -> list[tuple[int, str, list[Subject]]]:
    """The latest first, with their texts."""
    query = "SELECT n, text, subjects FROM examples WHERE vector IS NULL ORDER BY n DESC LIMIT ?"
    return [(n, text, _subjects(subjects)) for n, text, subjects in store.execute(query, [most])]


def count_unread(store: Store) -> int:
    return int(store.value("SELECT count(*) FROM examples WHERE vector IS NULL"))


def set_read(store: Store, number: int, vector: bytes, terms: bytes) -> None:
    store.execute("UPDATE examples SET vector = ?, terms = ? WHERE n = ?", [vector, terms, number])


def numbers(store: Store) -> set[int]:
    """Of those that have been read."""
    # Either query reads only an index; one query for both would read every row.
    every = store.column("SELECT n FROM examples")
    return set(every) - set(store.column("SELECT n FROM examples WHERE vector IS NULL"))


def by_numbers(store: Store, wanted: Iterable[int]) -> Iterator[StoredExample]:
    rows = store.execute(
        "SELECT examples.n, records.id, title, subjects, vector, terms FROM json_each(?)"
        " JOIN examples ON examples.n = value LEFT JOIN records ON records.n = record"
        " WHERE vector IS NOT NULL",
        [to_json(sorted(wanted))],
    )
    return (StoredExample(*row)._replace(subjects=_subjects(row["subjects"])) for row in rows)


def heading_vector(store: Store, heading: str) -> bytes | None:
    vector: bytes | None = store.value("SELECT vector FROM heading_vectors WHERE heading = ?", [heading])
    return vector


def put_heading_vector(store: Store, heading: str, vector: bytes) -> None:
    store.execute("INSERT OR IGNORE INTO heading_vectors VALUES (?, ?)", [heading, vector])


def last_trained(store: Store, scheme: str) -> int:
    """The number of the last example that the scheme's classifier has seen; 0 if there is none."""
    return store.value("SELECT last_example FROM classifiers WHERE scheme = ?", [scheme]) or 0


def classifier(store: Store, scheme: str) -> bytes | None:
    arrays: bytes | None = store.value("SELECT arrays FROM classifiers WHERE scheme = ?", [scheme])
    return arrays


def put_classifier(store: Store, scheme: str, last_example: int, arrays: bytes) -> None:
    store.execute("INSERT OR REPLACE INTO classifiers VALUES (?, ?, ?)", [scheme, last_example, arrays])


def _put(store: Store, column: str, key: object, description: Description) -> bool:
    if not ((subjects := subjects_of(description)) and (text := text_of(description))):
        return False
    text = text.encode(errors="replace").decode()
    old = store.execute(f"SELECT * FROM examples WHERE {column} = ?", [key]).fetchone()
    is_same_text = old is not None and old["text"] == text
    if not (is_same_text and old["subjects"] == to_json(subjects)):
        reading = (old["vector"], old["terms"]) if is_same_text else (None, None)
        store.execute(f"DELETE FROM examples WHERE {column} = ?", [key])
        store.execute(
            f"INSERT INTO examples ({column}, title, text, subjects, vector, terms)"
            " VALUES (?, ?, ?, ?, ?, ?)",
            [
                key,
                (description.title or "").encode(errors="replace").decode(),
                text,
                to_json(subjects),
                *reading,
            ],
        )
    return True


def _subjects(text: str) -> list[Subject]:
    return list(map(tuple, read_json(text)))
