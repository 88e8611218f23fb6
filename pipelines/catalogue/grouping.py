"""Which captures make one record: opening, joining and parting records."""

from itertools import chain, count

from mappings.addresses import url_key
from pipelines.capture import Capture
from pipelines.catalogue import combining
from pipelines.catalogue.revisions import refresh
from pipelines.identity import (
    LibraryKey,
    Ties,
    address_of,
    addresses_named,
    asked_address,
    record_id,
    ties_of,
)
from pipelines.store import captures, editlog, groups, records
from pipelines.store.captures import Held
from pipelines.store.connection import Store

# A record is made from all its captures at each change, so a page under endless addresses must not fill it.
_MOST_COPIES = 50


def open_record(store: Store, capture: Capture) -> int:
    """A new, still empty record."""
    address = address_of(capture)
    # Thousands of a library's records may share the address of a portal.
    seed = capture.key if capture.channel == "library" else address
    ids = chain([record_id(address)], (record_id(seed, attempt) for attempt in count(1)))
    return groups.add_record(store, next(id_ for id_ in ids if not groups.is_id_taken(store, id_)))


def original_of_surplus(store: Store, ties: Ties) -> int | None:
    """The record that has so many copies of a capture that it need not keep another."""
    return groups.live_record_with_copies(store, ties.twins, _MOST_COPIES)


def join_partners(store: Store, capture: Capture, ties: Ties, record: int) -> int:
    """Merges the record of a stored capture with those of the same resource. Returns the one that stays."""
    for twin in groups.records_holding(store, ties.twins, record):
        record = merge(store, record, twin)
    partners = groups.records_holding(store, ties.seeks, record) + _across_redirect(store, capture, record)
    for partner in _without_portal(store, capture, list(dict.fromkeys(partners))):
        if not _speakers(store, record) & _speakers(store, partner):
            record = merge(store, record, partner)
    return record


def merge(store: Store, one: int, other: int) -> int:
    """Returns the record that has the captures of `one` afterwards. The caller refreshes it.

    If others may have loaded the one that gives way, it stays as withdrawn, to be exported as a deletion.
    """
    if one == other or _must_stay_apart(store, one, other):
        return one
    stays, goes = sorted((one, other), key=lambda record: _seniority(store, record))
    groups.move_all(store, goes, stays)
    if (state := groups.state_of(store, goes)).is_published:
        captures.note_former_url(store, state.url_key, stays)
        refresh(store, goes, final=True)
        # Nothing is left of it for a cataloguer to look at.
        groups.close_concerns(store, goes)
    else:
        groups.delete_record(store, goes)
    return stays


def outlive_page(store: Store, record: int) -> int:
    """Keeps a record whose page is gone while a repository or the library gives another address for it.

    Returns the record that stays.
    """
    members = groups.members_of(store, record)
    if len(members) < 2 or not any(one.channel == "page" and one.is_link_dead for one in members):
        return record
    held = captures.held_by_record(store, record)
    heir = next((one for one in held if not one.capture.is_fetched and one.status != "withdrawn"), None)
    if heir is None or held[0].link != "withdrawn":
        return record
    gone = _groups(store, held)[0]
    if heir not in gone:
        captures.note_former_url(store, url_key(held[0].capture.key), record)
        for one in gone:
            captures.delete(store, one.capture.key)
    return join_partners(store, heir.capture, ties_of(heir.capture), record)


def part_strangers(store: Store, record: int) -> None:
    """Gives their own records to captures that have stopped being the same resource as the leading one."""
    leading, *others = _groups(store, captures.held_by_record(store, record))
    for group in others:
        if all(held.status == "withdrawn" for held in group) or _keeps_place(store, leading[0], group[0]):
            continue
        parted = open_record(store, group[0].capture)
        groups.move_captures(store, (held.n for held in group), parted)
        refresh(store, join_partners(store, group[0].capture, ties_of(group[0].capture), parted))
        refresh(store, record)


def is_published(store: Store, record: int) -> bool:
    return groups.state_of(store, record).is_published


def _keeps_place(store: Store, lead: Held, other: Held) -> bool:
    """A capture of the same title may be where a missing page went, and must not come out of hiding."""
    is_at_stake = lead.status != "live" or groups.state_of(store, lead.record).is_hidden
    return is_at_stake and combining.have_one_title(store, lead.capture, other.capture)


def _groups(store: Store, held: list[Held]) -> list[list[Held]]:
    """One record's captures as they hang together, in the order given."""
    ties = {one.n: ties_of(one.capture) for one in held}
    former = groups.former_addresses(store, held[0].record)
    behind = {one.n for one in held if former and former & addresses_named(one.capture)}

    def joins(one: Held, other: Held) -> bool:
        names_old_address = one.capture.channel != other.capture.channel and bool({one.n, other.n} & behind)
        return names_old_address or ties[one.n].joins(ties[other.n])

    found = []
    while held:
        group, held = held[:1], held[1:]
        for member in group:
            joined = {one.n for one in held if joins(member, one)}
            group.extend(one for one in held if one.n in joined)
            held = [one for one in held if one.n not in joined]
        found.append(group)
    return found


def _across_redirect(store: Store, capture: Capture, record: int) -> list[int]:
    """Pairs a page with a record whose address redirects to it, if their titles agree."""
    if not capture.is_fetched:
        others = groups.records_once_at(store, url_key(capture.candidates.url))
    elif asked := asked_address(capture):
        others = records.at_addresses(store, [asked])
    else:
        return []
    return [
        other
        for other in others
        if other != record
        and any(
            not (capture.is_fetched and lead.capture.is_fetched)
            and combining.have_one_title(store, capture, lead.capture)
            for lead in captures.held_by_record(store, other)[:1]
        )
    ]


def _without_portal(store: Store, capture: Capture, partners: list[int]) -> list[int]:
    """Of several library records with one address, a page belongs only with one that has its title."""
    if len(partners) < 2 or capture.channel == "library":
        return partners
    leads = {partner: captures.held_by_record(store, partner)[0].capture for partner in partners}
    own = {partner for partner, lead in leads.items() if lead.channel == "library"}
    return [
        partner
        for partner, lead in leads.items()
        if len(own) < 2 or partner not in own or combining.have_one_title(store, capture, lead)
    ]


def _speakers(store: Store, record: int) -> set[str]:
    """A record has one page, one OAI-PMH record, and one record of the library's in each format."""
    return {
        LibraryKey.read(one.key).format if one.channel == "library" else one.channel
        for one in groups.members_of(store, record)
        if not (one.is_retracted or one.channel == "document" or (one.channel == "page" and one.is_link_dead))
    }


def _must_stay_apart(store: Store, one: int, other: int) -> bool:
    """A merger may drop no correction, and neither hide nor bring back what readers know."""
    first, second = groups.state_of(store, one), groups.state_of(store, other)
    if not (first.is_published and second.is_published):
        return False
    return first.is_hidden != second.is_hidden or (_is_corrected(store, one) and _is_corrected(store, other))


def _is_corrected(store: Store, record: int) -> bool:
    return bool(editlog.corrections(editlog.edits_of(store, record)))


def _seniority(store: Store, record: int) -> tuple[int | str, ...]:
    if (state := groups.state_of(store, record)).is_published:
        return (0, not _is_corrected(store, record), not state.is_approved, record)
    return (1, *captures.precedence(captures.held_by_record(store, record)[0]))
