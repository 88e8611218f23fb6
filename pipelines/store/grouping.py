"""Which captures make one record: opening, joining and parting records."""

from collections.abc import Iterable
from itertools import count

from pipelines.capture import Capture
from pipelines.identity import address_of, record_id, ties_of
from pipelines.store import captures
from pipelines.store.captures import Held
from pipelines.store.connection import Store, to_json
from pipelines.store.revisions import refresh
from pipelines.store.search.index import drop_record


def open_record(store: Store, capture: Capture) -> int:
    """A new, still empty record."""
    ids = (record_id(address_of(capture), attempt) for attempt in count())
    free = next(id_ for id_ in ids if not store.value("SELECT 1 FROM records WHERE id = ?", [id_]))
    query = "INSERT INTO records (id, entered, changed, touched) VALUES (:id, :now, :now, :now) RETURNING n"
    return int(store.value(query, {"id": free, "now": store.now()}))


def join_partners(store: Store, capture: Capture, record: int) -> int:
    """Merges the record of a stored capture with those of the same resource. Returns the one that stays."""
    ties = ties_of(capture)
    for twin in _records_holding(store, ties.twins, record):
        record = merge(store, record, twin)
    for partner in _records_holding(store, ties.seeks, record):
        if not _speaking_channels(store, record) & _speaking_channels(store, partner):
            record = merge(store, record, partner)
    return record


def merge(store: Store, one: int, other: int) -> int:
    """Returns the record that has the captures of `one` afterwards. The caller refreshes it.

    A record that a cataloguer has worked on never gives way, so two such records stay apart. One that others
    may have loaded stays behind as withdrawn, to be exported as a deletion.
    """
    if one == other or (_is_curated(store, one) and _is_curated(store, other)):
        return one
    stays, goes = sorted((one, other), key=lambda record: _seniority(store, record))
    store.execute("UPDATE captures SET record = ? WHERE record = ?", [stays, goes])
    store.execute("UPDATE former_urls SET record = ? WHERE record = ?", [stays, goes])
    if _is_published(store, goes):
        refresh(store, goes)
    else:
        drop_record(store, goes)
        store.execute("DELETE FROM records WHERE n = ?", [goes])
    return stays


def part_strangers(store: Store, record: int) -> None:
    """Gives their own records to captures that have stopped being the same resource as the leading one."""
    groups = _groups(captures.held_by_record(store, record))
    for group in groups[1:]:
        if all(held.status == "withdrawn" for held in group):
            continue
        parted = open_record(store, group[0].capture)
        store.execute(
            "UPDATE captures SET record = ? WHERE n IN (SELECT value FROM json_each(?))",
            [parted, to_json([held.n for held in group])],
        )
        refresh(store, parted)
        refresh(store, record)


def _groups(held: list[Held]) -> list[list[Held]]:
    """The captures that hang together by their ties, in the order given."""
    ties = {one.n: ties_of(one.capture) for one in held}
    groups = []
    while held:
        group, held = held[:1], held[1:]
        for member in group:
            joined = {one.n for one in held if ties[member.n].joins(ties[one.n])}
            group.extend(one for one in held if one.n in joined)
            held = [one for one in held if one.n not in joined]
        groups.append(group)
    return groups


def _records_holding(store: Store, ties: Iterable[int], besides: int) -> list[int]:
    return store.column(
        "SELECT record FROM json_each(?) JOIN ties ON tie = value JOIN captures ON captures.n = ties.capture"
        " WHERE record != ? GROUP BY record ORDER BY min(captures.key)",
        [to_json(list(ties)), besides],
    )


def _speaking_channels(store: Store, record: int) -> set[str]:
    query = "SELECT channel FROM captures WHERE record = ? AND channel != 'document' AND NOT retracted"
    return set(store.column(query, [record]))


def _is_curated(store: Store, record: int) -> bool:
    return bool(store.value("SELECT 1 FROM edits WHERE record = ?", [record]))


def _is_published(store: Store, record: int) -> bool:
    return bool(store.value("SELECT settled OR revision > 1 FROM records WHERE n = ?", [record]))


def _seniority(store: Store, record: int) -> tuple[int | str, ...]:
    if _is_published(store, record):
        return (0, not _is_curated(store, record), record)
    return (1, *captures.precedence(captures.held_by_record(store, record)[0]))
