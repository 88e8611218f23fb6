"""What the form amounts to: a record to look at, or one in the catalogue."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from harvester.web.editor.draft import Draft, with_address
from harvester.web.editor.opening import draft_of_record
from harvester.web.editor.rows import Changes, Row, changes_of, rows_of
from mappings.model import ELEMENTS, Record
from pipelines.capture import Capture
from pipelines.catalogue import editing, intake
from pipelines.catalogue.settling import settle_record
from pipelines.edits import apply_edits
from pipelines.identity import record_id
from pipelines.link import link_names
from pipelines.store import records
from pipelines.store.connection import Store


@dataclass
class ConflictError(Exception):
    """Another cataloguer has changed these elements since the form was opened."""

    record_id: str
    user: str
    elements: tuple[str, ...]


def previewed(store: Store, draft: Draft, changes: Changes) -> Record:
    """The record as saving would make it."""
    edits = {
        element: draft.harvested.all(element) if statements is None else statements
        for element, statements in changes.elements.items()
    }
    corrected = {e for e in (*draft.corrected, *edits) if changes.elements.get(e, ()) is not None}
    description = link_names(store, apply_edits(draft.shown, edits), corrected)
    description = description.with_statements(description.statements, changes.warnings)
    if draft.capture and description.url and "identifier" not in corrected:
        description = with_address(description, description.url)
    now = store.clock()
    draft = _following_merger(store, draft)
    stored = records.by_id(store, draft.record_id) if draft.record_id else None
    if stored is None:
        capture = draft.capture or Capture(description.url, description)
        # Library systems match on the id, so files with no address must not all get the same one.
        made_id = record_id(capture.key or capture.digest or "")
        return Record(made_id, description, now, now, now, topic=capture.topic)
    if description == stored.description:
        return stored
    return replace(stored, description=description, changed=now, revision=stored.revision + 1)


def save(store: Store, draft: Draft, changes: Changes, user: str, *, approve: bool) -> str:
    """Returns the record's id. All or nothing is stored: a conflict with another's edit leaves no trace."""
    with store.transaction():
        draft = _following_merger(store, draft)
        saved_id = _take_in(store, draft.capture) if draft.capture else draft.record_id
        assert saved_id, "a draft has a record or a capture"
        try:
            editing.edit(store, saved_id, changes.elements, user, draft.seen)
        except editing.EditConflictError as error:
            raise ConflictError(saved_id, error.user, error.elements) from None
        if approve:
            editing.set_approved(store, saved_id, True, user)
    return saved_id


def rebased(
    store: Store, draft: Draft, rows: Sequence[Row], conflict: ConflictError
) -> tuple[Draft, list[Row]]:
    """After a conflict: a form of the record as it now is, which still holds the user's own changes."""
    mine = changes_of(rows, draft).elements
    fresh = replace(draft_of_record(store, conflict.record_id), capture=draft.capture)
    places = {found: place for place, found in enumerate(fresh.statements)}
    kept = [
        row._replace(base=places.get(found) if (found := row.filled_from(draft)) else None)
        for row in rows
        if row.element in mine
    ]
    return fresh, kept + [
        row for element in ELEMENTS if element not in mine for row in rows_of(fresh, element)
    ]


def _following_merger(store: Store, draft: Draft) -> Draft:
    """A harvest may merge the record into another while its form is open; that one's edits are unseen."""
    is_merged = draft.record_id and records.is_merged_away(store, draft.record_id)
    heir = records.by_url(store, draft.shown.url) if is_merged else None
    return replace(draft, record_id=heir.id, seen=0) if heir else draft


def _take_in(store: Store, capture: Capture) -> str:
    first_id = intake.save(store, capture).id
    settle_record(store, records.number_of(store, first_id))
    # Settling may have parted the page from the record that it first joined.
    settled = records.by_url(store, capture.key)
    return settled.id if settled else first_id
