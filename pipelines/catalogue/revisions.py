"""Bringing a record up to date: choose, apply edits, link names, UNIMARC and RDF, then write.

These stages need the record's id, its edits, its site's template and the authority file as they are at the
moment of writing, so they run inside the store's transaction.
"""

from dataclasses import replace
from datetime import datetime

from mappings.addresses import url_key
from mappings.model import Description, Record
from pipelines.catalogue import combining
from pipelines.derive import derive
from pipelines.edits import apply_edits, conflicts, is_incidental
from pipelines.link import link_names
from pipelines.store import editlog, records
from pipelines.store.authorities.usage import note_names
from pipelines.store.connection import Store, read_json, timestamp, to_json
from pipelines.store.review import Concern, concerns_of
from pipelines.store.search.index import index_record


def refresh(store: Store, number: int, *, final: bool = False, rederive: bool = False) -> bool:
    """Returns whether the record's content changed. When it did not, no byte of its UNIMARC does.

    A harvest's revision stays open to amendment until the harvest settles; a `final` one is closed at once.
    `rederive` writes what is derived even for an unchanged record.
    """
    with store.transaction():
        if final:
            store.execute("UPDATE records SET settled = 1 WHERE n = ? AND NOT settled", [number])
        old = records.by_number(store, number)
        new = _current(store, number, old)
        changed = old is None or not _same_content(old, new)
        if old and changed:
            new = _revised(store, number, old, new, final)
        elif old:
            kept = replace(old.description, warnings=new.description.warnings)
            new = replace(new, description=kept if rederive else old.description)
            if (new.source_name, new.topic) != (old.source_name, old.topic):
                # These are the OAI-PMH sets, whose subscribers must hear of the record.
                new = replace(new, touched=datetime.fromisoformat(store.now()))
        if changed or rederive or new != old:
            write(store, number, new)
        return changed


def write(store: Store, number: int, record: Record) -> None:
    """Writes a record and all that is derived from it."""
    derived = derive(record, store.cataloguing)
    description = record.description.with_statements(record.description.statements, derived.warnings)
    record = replace(record, description=description)
    store.execute(
        "UPDATE records SET url_key = :url_key, source_name = :source_name, topic = :topic, status = :status,"
        " hidden = :hidden, approved = :approved, concerns = :concerns, reviewed = reviewed & :concerns,"
        " conflicts = :conflicts, revision = :revision, changed = :changed, touched = :touched WHERE n = :n",
        {
            "n": number,
            "url_key": url_key(description.url),
            "source_name": record.source_name,
            "topic": record.topic,
            "status": record.status,
            "hidden": record.hidden,
            "approved": record.approved,
            "concerns": int(concerns_of(record)),
            "conflicts": " ".join(record.conflicts),
            "revision": record.revision,
            "changed": timestamp(record.changed),
            "touched": timestamp(record.touched),
        },
    )
    # OR REPLACE would open a savepoint, at which FTS5 writes out its terms.
    store.execute(
        "INSERT INTO contents VALUES (?1, ?2, ?3, ?4)"
        " ON CONFLICT DO UPDATE SET description = ?2, unimarc = ?3, rdf = ?4",
        [number, to_json(description.to_json()), derived.unimarc, derived.rdf],
    )
    index_record(store, number, record)
    note_names(store, number, record)


def substance(description: Description) -> tuple[object, ...]:
    """What must differ for a description to count as changed."""
    values = (found for found in description.statements if not is_incidental(found))
    return description.url, [found._replace(confidence=None) for found in values]


def _current(store: Store, number: int, old: Record | None) -> Record:
    """The record as its captures, edits and the authority file now make it, under its old dates."""
    harvested = combining.harvested(store, number)
    if harvested is None:
        assert old is not None, "a record starts with a capture"
        return replace(old, status="withdrawn")
    corrections = editlog.corrections(editlog.edits_of(store, number))
    edited = apply_edits(harvested.description, {name: made.statements for name, made in corrections.items()})
    if old is None:
        record_id, entered = store.execute("SELECT id, entered FROM records WHERE n = ?", [number]).fetchone()
        moment = datetime.fromisoformat(entered)
        old = Record(record_id, edited, moment, moment, moment)
    return replace(
        old,
        description=link_names(store, edited, corrections.keys()),
        status=harvested.status,
        source_name=harvested.source_name,
        topic=harvested.topic,
        conflicts=conflicts(harvested.description, corrections),
    )


def _same_content(one: Record, other: Record) -> bool:
    if (one.status == "withdrawn") != (other.status == "withdrawn"):
        return False
    return substance(one.description) == substance(other.description)


def _revised(store: Store, number: int, old: Record, new: Record, final: bool) -> Record:
    now = datetime.fromisoformat(store.now())
    new = replace(new, changed=now, touched=now)
    if store.value("SELECT settled FROM records WHERE n = ?", [number]):
        store.execute(
            "INSERT INTO history VALUES (?, ?, ?, ?, ?)",
            [number, old.revision, timestamp(old.changed), old.status, to_json(old.description.to_json())],
        )
        store.execute(
            "UPDATE records SET settled = ?1, reviewed = iif(?1, reviewed, reviewed & ?2) WHERE n = ?3",
            [final, int(Concern.DEAD_LINK), number],
        )
        return replace(new, revision=old.revision + 1)
    return _taken_back(store, number, new) or new


def _taken_back(store: Store, number: int, new: Record) -> Record | None:
    """The revision before the open one, if the harvest has come round to it again."""
    where = "WHERE record = ? AND revision = ?"
    row = store.execute(f"SELECT * FROM history {where}", [number, new.revision - 1]).fetchone()
    if row is None:
        return None
    before = replace(
        new, description=Description.from_json(read_json(row["description"])), status=row["status"]
    )
    if not _same_content(before, new):
        return None
    store.execute(f"DELETE FROM history {where}", [number, row["revision"]])
    store.execute("UPDATE records SET settled = 1 WHERE n = ?", [number])
    changed = datetime.fromisoformat(row["changed"])
    return replace(before, status=new.status, revision=row["revision"], changed=changed)
