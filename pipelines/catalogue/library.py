"""Storing the library's own MARC records.

A control number alone does not tell which record a new one replaces, since two databases both count from 1.
Nor does an address, since many serials may be read at one portal.
"""

from typing import Literal

from pipelines.capture import Capture
from pipelines.catalogue import grouping, intake
from pipelines.catalogue.revisions import refresh
from pipelines.identity import LibraryKey, fetched_at
from pipelines.store import captures, groups, library
from pipelines.store.connection import Store

# More records than this with one number show that it is no control number.
_MOST_NAMESAKES = 100


def save(store: Store, capture: Capture) -> intake.Outcome | Literal["withdrawn"] | None:
    """Call `store.library.begin_import` first. None for the deletion of a record that is not held."""
    key = LibraryKey.read(capture.key)
    is_held = captures.record_of(store, capture.key) is not None
    if not is_held and (earlier := _earlier_version(store, key)):
        library.change_key(store, earlier, capture.key)
        is_held = True
    library.note_imported(store, capture.key)
    if capture.candidates.originals[0].is_deleted:
        return ("withdrawn" if intake.retract(store, capture.key) else "unchanged") if is_held else None
    outcome = intake.save(store, capture).outcome
    if outcome != "unchanged":
        _regroup(store, capture)
    return outcome


def _earlier_version(store: Store, key: LibraryKey) -> str | None:
    """The record that this one corrects. Its address or its title may have changed, but not both."""
    at_address = library.keys_beginning(store, key._replace(title="").text, 2)
    candidates = at_address if key.number or len(at_address) == 1 else []
    if key.number:
        namesakes = library.keys_beginning(store, key.numbering, _MOST_NAMESAKES)
        candidates += (other for other in namesakes if LibraryKey.read(other).title == key.title)
        if captures.record_of(store, unnumbered := key._replace(number="").text):
            candidates.append(unnumbered)
    return next((other for other in candidates if not library.is_imported(store, other)), None)


def _regroup(store: Store, capture: Capture) -> None:
    """The record may have left a page's address, or shown that a page is a portal to several resources."""
    record = captures.record_of(store, capture.key)
    assert record is not None
    if len(groups.members_of(store, record)) > 1:
        grouping.part_strangers(store, record)
    for other in groups.records_holding(store, [fetched_at(capture.candidates.url)], record):
        refresh(store, other)
