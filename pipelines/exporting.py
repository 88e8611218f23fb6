"""Choosing what an export holds, and taking a record's stored form where that is the same as a new one."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from mappings.cataloguing import PROFILE_SETTINGS, Cataloguing, is_profile_file
from mappings.exports import checked_encoding, format_named
from mappings.fingerprint import fingerprint
from mappings.model import Record
from pipelines.store import editions, forms, records
from pipelines.store.connection import Store, timestamp
from pipelines.store.suggestions import with_suggestions


def choice_of(
    store: Store, cataloguing: Cataloguing, since: datetime | None, source: str | None
) -> forms.Choice:
    """All records have changed when the way of writing them has.

    `cataloguing` is the store's with the export's own profile. Naming a built-in one changes no record, but
    editing the file of one does.
    """
    changes = [editions.current(store, "export", fingerprint(store.cataloguing)).since]
    for setting in PROFILE_SETTINGS.values():
        profile = getattr(cataloguing.rules, setting)
        if is_profile_file(profile) and profile != getattr(store.cataloguing.rules, setting):
            changes.append(editions.of_profile(store, profile, fingerprint(cataloguing)).since)
    if since is None:
        return forms.Choice(source_name=source)
    moment = timestamp(since)
    return forms.Choice("" if max(changes) >= moment else moment, moment, source)


def stored_form(name: str, cataloguing: Cataloguing, encoding: str = "utf-8") -> forms.Form | None:
    """The one that an export in this format can be made of. It holds no suggestions."""
    column = format_named(name).stored
    if (
        not column
        or checked_encoding(name, encoding) != "utf-8"
        or cataloguing.rules.suggestions_above is not None
    ):
        return None
    return forms.Form(column, fingerprint(cataloguing))


def served_unimarc(store: Store, record: Record) -> Record | bytes:
    form = stored_form("unimarc", store.cataloguing)
    return (form and forms.unimarc_of(store, record.id, form.stamp)) or served(store, record)


def served(store: Store, record: Record) -> Record:
    """With the suggested subjects that the settings let out."""
    return with_suggestions(store, record)


def exported(
    store: Store, choice: forms.Choice, form: forms.Form | None, among: Iterable[int] | None = None
) -> Iterator[Record | bytes]:
    for found in forms.select(store, choice, form, among):
        yield found if isinstance(found, bytes) else served(store, found)


def in_order(store: Store, chosen: Iterable[Record], order: str) -> Iterator[Record]:
    """As cards are filed. Only the keys are held in memory, and the records are read again."""
    from mappings.exports.ordering import filing_key

    keys = sorted((filing_key(record, store.cataloguing, order), record.id) for record in chosen)
    return (served(store, record) for _, record_id in keys if (record := records.by_id(store, record_id)))
