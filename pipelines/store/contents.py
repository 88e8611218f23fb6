"""Writing records, and the revisions that they have been through."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from mappings.addresses import url_key
from mappings.model import Record
from pipelines.store.connection import Store, timestamp, to_json
from pipelines.store.packing import pack_json
from pipelines.store.review import Concern


class Contents(NamedTuple):
    description: bytes
    """Packed, as the RDF is."""
    unimarc: bytes
    rdf: bytes
    stamp: int


def put(store: Store, number: int, record: Record, concerns: Concern, contents: Contents) -> None:
    store.execute(
        "UPDATE records SET url_key = :url_key, source_name = :source_name, topic = :topic, status = :status,"
        " hidden = :hidden, approved = :approved, concerns = :concerns, reviewed = reviewed & :concerns,"
        " conflicts = :conflicts, revision = :revision, changed = :changed, touched = :touched WHERE n = :n",
        {
            "n": number,
            "url_key": url_key(record.description.url),
            "source_name": record.source_name,
            "topic": record.topic,
            "status": record.status,
            "hidden": record.hidden,
            "approved": record.approved,
            "concerns": int(concerns),
            "conflicts": " ".join(record.conflicts),
            "revision": record.revision,
            "changed": timestamp(record.changed),
            "touched": timestamp(record.touched),
        },
    )
    # OR REPLACE would open a savepoint, at which FTS5 writes out its terms.
    store.execute(
        "INSERT INTO contents VALUES (?1, ?2, ?3, ?4, ?5)"
        " ON CONFLICT DO UPDATE SET description = ?2, unimarc = ?3, rdf = ?4, stamp = ?5",
        [number, *contents],
    )


def is_settled(store: Store, number: int) -> bool:
    return bool(store.value("SELECT settled FROM records WHERE n = ?", [number]))


def set_settled(store: Store, number: int, settled: bool) -> None:
    store.execute("UPDATE records SET settled = ?1 WHERE n = ?2 AND settled != ?1", [settled, number])


def settle_all(store: Store, sites: Collection[str] | None) -> None:
    """Closes the open revisions of these sites' records, or of all."""
    store.execute(
        "UPDATE records SET settled = 1 WHERE NOT settled AND (:all OR EXISTS (SELECT 1 FROM captures"
        " WHERE record = records.n AND +site IN (SELECT value FROM json_each(:sites))))",
        {"all": sites is None, "sites": to_json(list(sites or ()))},
    )


def archive(store: Store, number: int, old: Record) -> None:
    """History has no use for the page's text or the runners-up."""
    description = replace(old.description, text="", runners_up=())
    store.execute(
        "INSERT INTO history VALUES (?, ?, ?, ?, ?)",
        [number, old.revision, timestamp(old.changed), old.status, pack_json(description.to_json())],
    )


def unarchive(store: Store, number: int, revision: int) -> None:
    store.execute("DELETE FROM history WHERE record = ? AND revision = ?", [number, revision])
