"""Which captures make one record: opening, joining and parting records."""

from collections.abc import Iterable
from itertools import count

from mappings.addresses import url_key
from pipelines.capture import Capture
from pipelines.catalogue import combining
from pipelines.catalogue.revisions import refresh
from pipelines.identity import Ties, address_of, addresses_named, asked_address, record_id, ties_of
from pipelines.store import captures, editlog
from pipelines.store.captures import Held
from pipelines.store.connection import Store, to_json
from pipelines.store.search.index import drop_record

# A record is made from all its captures at each change, so a page under endless addresses must not fill it.
_MOST_COPIES = 50


def open_record(store: Store, capture: Capture) -> int:
    """A new, still empty record."""
    ids = (record_id(address_of(capture), attempt) for attempt in count())
    free = next(id_ for id_ in ids if not store.value("SELECT 1 FROM records WHERE id = ?", [id_]))
    # RETURNING would open a savepoint, at which FTS5 writes out its terms.
    query = "INSERT INTO records (id, entered, changed, touched) VALUES (?1, ?2, ?2, ?2)"
    store.execute(query, [free, store.now()])
    return int(store.value("SELECT last_insert_rowid()"))


def original_of_surplus(store: Store, ties: Ties) -> int | None:
    """The record that has so many copies of a capture that it need not keep another."""
    query = (
        "SELECT (SELECT record FROM captures WHERE n ="
        " (SELECT capture FROM ties WHERE tie = value LIMIT 1 OFFSET ?)) AS original"
        " FROM json_each(?) WHERE original AND EXISTS"
        " (SELECT 1 FROM records WHERE n = original AND status = 'live')"
    )
    original: int | None = store.value(query, [_MOST_COPIES - 1, to_json(list(ties.twins))])
    return original


def join_partners(store: Store, capture: Capture, ties: Ties, record: int) -> int:
    """Merges the record of a stored capture with those of the same resource. Returns the one that stays."""
    for twin in _records_holding(store, ties.twins, record):
        record = merge(store, record, twin)
    partners = _records_holding(store, ties.seeks, record) + _across_redirect(store, capture, record)
    for partner in dict.fromkeys(partners):
        if not _speaking_channels(store, record) & _speaking_channels(store, partner):
            record = merge(store, record, partner)
    return record


def merge(store: Store, one: int, other: int) -> int:
    """Returns the record that has the captures of `one` afterwards. The caller refreshes it.

    If others may have loaded the one that gives way, it stays as withdrawn, to be exported as a deletion.
    """
    if one == other or _must_stay_apart(store, one, other):
        return one
    stays, goes = sorted((one, other), key=lambda record: _seniority(store, record))
    store.execute("UPDATE captures SET record = ? WHERE record = ?", [stays, goes])
    store.execute("UPDATE former_urls SET record = ? WHERE record = ?", [stays, goes])
    if is_published(store, goes):
        captures.note_former_url(store, store.value("SELECT url_key FROM records WHERE n = ?", [goes]), stays)
        refresh(store, goes, final=True)
        # Nothing is left of it for a cataloguer to look at.
        store.execute("UPDATE records SET reviewed = concerns WHERE n = ?", [goes])
    else:
        drop_record(store, goes)
        store.execute("DELETE FROM records WHERE n = ?", [goes])
    return stays


def outlive_page(store: Store, record: int) -> int:
    """Keeps a record whose page is gone while its repository still has it. Returns the record that stays."""
    if not store.value(
        "SELECT max(channel = 'page' AND link = 'withdrawn') AND max(channel = 'oai')"
        " FROM captures WHERE record = ?",
        [record],
    ):
        return record
    held = captures.held_by_record(store, record)
    heir = next((one for one in held if one.capture.channel == "oai" and one.status != "withdrawn"), None)
    if heir is None or held[0].link != "withdrawn":
        return record
    gone = _groups(store, held)[0]
    if heir not in gone:
        captures.note_former_url(store, url_key(held[0].capture.key), record)
        store.conn.executemany("DELETE FROM captures WHERE n = ?", [(one.n,) for one in gone])
    return join_partners(store, heir.capture, ties_of(heir.capture), record)


def part_strangers(store: Store, record: int) -> None:
    """Gives their own records to captures that have stopped being the same resource as the leading one."""
    groups = _groups(store, captures.held_by_record(store, record))
    for group in groups[1:]:
        if all(held.status == "withdrawn" for held in group) or _keeps_place(store, groups[0][0], group[0]):
            continue
        parted = open_record(store, group[0].capture)
        store.execute(
            "UPDATE captures SET record = ? WHERE n IN (SELECT value FROM json_each(?))",
            [parted, to_json([held.n for held in group])],
        )
        refresh(store, join_partners(store, group[0].capture, ties_of(group[0].capture), parted))
        refresh(store, record)


def is_published(store: Store, record: int) -> bool:
    return bool(store.value("SELECT settled OR revision > 1 FROM records WHERE n = ?", [record]))


def _keeps_place(store: Store, lead: Held, other: Held) -> bool:
    """A capture of the same title may be where a missing page went, and must not come out of hiding."""
    is_at_stake = lead.status != "live" or _is_hidden(store, lead.record)
    return is_at_stake and combining.have_one_title(store, lead.capture, other.capture)


def _groups(store: Store, held: list[Held]) -> list[list[Held]]:
    """One record's captures as they hang together, in the order given."""
    ties = {one.n: ties_of(one.capture) for one in held}
    former = set(store.column("SELECT url_key FROM former_urls WHERE record = ?", [held[0].record]))
    behind = {one.n for one in held if former and former & addresses_named(one.capture)}

    def joins(one: Held, other: Held) -> bool:
        names_old_address = one.capture.channel != other.capture.channel and bool({one.n, other.n} & behind)
        return names_old_address or ties[one.n].joins(ties[other.n])

    groups = []
    while held:
        group, held = held[:1], held[1:]
        for member in group:
            joined = {one.n for one in held if joins(member, one)}
            group.extend(one for one in held if one.n in joined)
            held = [one for one in held if one.n not in joined]
        groups.append(group)
    return groups


def _across_redirect(store: Store, capture: Capture, record: int) -> list[int]:
    """Pairs a page with the OAI-PMH record whose address redirects to it, if their titles agree."""
    if capture.channel == "oai":
        query, url = "SELECT record FROM former_urls WHERE url_key = ?", capture.candidates.url
    elif asked := asked_address(capture):
        query, url = "SELECT n FROM records WHERE url_key = ?", asked
    else:
        return []
    return [
        other
        for other in store.column(query, [url_key(url)])
        if other != record
        and any(
            "oai" in (capture.channel, lead.capture.channel)
            and combining.have_one_title(store, capture, lead.capture)
            for lead in captures.held_by_record(store, other)[:1]
        )
    ]


def _records_holding(store: Store, ties: Iterable[int], besides: int) -> list[int]:
    return store.column(
        "SELECT record FROM json_each(?) JOIN ties ON tie = value JOIN captures ON captures.n = ties.capture"
        " WHERE record != ? GROUP BY record ORDER BY min(captures.key)",
        [to_json(list(ties)), besides],
    )


def _speaking_channels(store: Store, record: int) -> set[str]:
    query = (
        "SELECT channel FROM captures WHERE record = ? AND NOT retracted"
        " AND (channel = 'oai' OR (channel = 'page' AND link != 'withdrawn'))"
    )
    return set(store.column(query, [record]))


def _must_stay_apart(store: Store, one: int, other: int) -> bool:
    """A merger may drop no correction, and neither hide nor bring back what readers know."""
    if not (is_published(store, one) and is_published(store, other)):
        return False
    if _is_hidden(store, one) != _is_hidden(store, other):
        return True
    return _is_corrected(store, one) and _is_corrected(store, other)


def _is_corrected(store: Store, record: int) -> bool:
    return bool(editlog.corrections(editlog.edits_of(store, record)))


def _is_hidden(store: Store, record: int) -> bool:
    return bool(store.value("SELECT hidden FROM records WHERE n = ?", [record]))


def _seniority(store: Store, record: int) -> tuple[int | str, ...]:
    if is_published(store, record):
        is_approved = store.value("SELECT approved FROM records WHERE n = ?", [record])
        return (0, not _is_corrected(store, record), not is_approved, record)
    return (1, *captures.precedence(captures.held_by_record(store, record)[0]))
