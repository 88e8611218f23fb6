"""Deliveries: for a named destination, what is new, changed and deleted since its last one."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from mappings.cataloguing import Cataloguing, is_profile_file, profile_name
from mappings.errors import HarvesterError
from mappings.exports import checked_encoding, export, with_profile
from mappings.fingerprint import fingerprint
from mappings.model import Description, Record
from mappings.vocabulary.text import one_line
from pipelines.exporting import served
from pipelines.store import deliveries, records
from pipelines.store.connection import Store, timestamp
from pipelines.store.deliveries import Delivery, Destination, Draft, Held, destinations

__all__ = [
    "PRESETS", "Counts", "Delivery", "Destination",
    "add", "change", "deliver", "destinations", "fetch", "history", "named", "remove", "waiting",
]  # fmt: skip

PRESETS = {
    preset.name: preset
    for preset in (
        Destination("IRBIS", "irbis"),
        Destination("Koha", "unimarc", "koha"),
        Destination("Koha (MARC 21)", "marc21", "koha-marc21"),
    )
}

_LONGEST_NAME = 60
# Times are kept to the second, and a change is stamped before it is committed. So a record that was touched
# this lately may change again under the same time, and is compared once more.
_UNSETTLED = timedelta(minutes=1)


class Counts(NamedTuple):
    new: int
    changed: int
    deleted: int


def add(store: Store, destination: Destination) -> Destination:
    destination = _checked(store, destination)
    with store.transaction():
        if _find(store, destination.name):
            raise HarvesterError(f'there is a destination "{destination.name}" already; choose another name')
        deliveries.save(store, destination)
    return destination


def change(store: Store, destination: Destination) -> Destination:
    """Its next delivery holds the records that come out otherwise now."""
    with store.transaction():
        destination = _checked(store, destination._replace(name=named(store, destination.name).name))
        deliveries.save(store, destination)
    return destination


def remove(store: Store, name: str) -> None:
    """With its earlier deliveries."""
    deliveries.remove(store, named(store, name))


def named(store: Store, name: str) -> Destination:
    if found := _find(store, name):
        return found
    raise HarvesterError(f'there is no destination "{one_line(name)}"; see: harvester delivery list')


def history(store: Store, name: str) -> list[Delivery]:
    return deliveries.history(store, named(store, name))


def fetch(store: Store, name: str, number: int | None = None) -> tuple[Delivery, Iterator[bytes]]:
    """A delivery's file as it was made; without a number, the latest."""
    destination = named(store, name)
    made = deliveries.history(store, destination)
    if not made:
        raise HarvesterError(f'nothing has been delivered to "{destination.name}" yet')
    delivery = next((one for one in made if number in (None, one.number)), None)
    if delivery is None:
        raise HarvesterError(f'"{destination.name}" has no delivery {number}; the latest is {made[0].number}')
    return delivery, deliveries.file_of(store, destination, delivery.number)


def waiting(store: Store, name: str) -> Counts:
    """After a change of settings every record counts as changed, though a delivery may find some the same."""
    destination = named(store, name)
    cataloguing = _cataloguing(store, destination)
    every = deliveries.stamp_of(store, destination) != fingerprint(cataloguing)
    changed = 0
    for number, held in deliveries.candidates(store, destination, every):
        if held and every:
            changed += 1
        elif held and (record := records.by_number(store, number)):
            changed += _digest(served(store, record), destination, cataloguing) != held
    return Counts(deliveries.count_new(store, destination), changed, len(deliveries.gone(store, destination)))


def deliver(store: Store, name: str, everything: bool = False) -> Delivery | None:
    """Makes and keeps the next delivery; None when there is nothing to send."""
    destination = named(store, name)
    cataloguing = _cataloguing(store, destination)
    stamp, earlier = fingerprint(cataloguing), deliveries.history(store, destination)
    counts: Counter[str] = Counter()
    with deliveries.drafting(store, destination) as draft:
        news = _news(store, destination, cataloguing, draft, counts, everything)
        draft.write(export(destination.format, news, cataloguing, destination.encoding))
        delivery = Delivery(
            destination.name, len(earlier) + 1, datetime.fromisoformat(store.now()),
            destination.format, destination.encoding, counts["new"], counts["changed"], counts["deleted"],
        )  # fmt: skip
        with store.transaction():
            if (named(store, name), history(store, name)) != (destination, earlier):
                raise HarvesterError(f'somebody else has just delivered to "{name}" or changed it; try again')
            draft.keep(stamp, delivery if counts else None)
    return delivery if counts else None


def _news(
    store: Store,
    destination: Destination,
    cataloguing: Cataloguing,
    draft: Draft,
    counts: Counter[str],
    everything: bool,
) -> Iterator[Record]:
    """Deletions go first, since a new record may have the address of a deleted one."""
    now = datetime.fromisoformat(store.now())
    for held in deliveries.gone(store, destination):
        counts["deleted"] += 1
        draft.release(held)
        dropped = Record(held.id, Description(held.url, held.url), now, now, now)
        yield replace(records.by_id(store, held.id) or dropped, hidden=True, touched=now)
    every = everything or deliveries.stamp_of(store, destination) != fingerprint(cataloguing)
    for number, sent in deliveries.candidates(store, destination, every):
        record = records.by_number(store, number)
        if record is None or record.is_deleted:
            continue
        record = served(store, record)
        digest = _digest(record, destination, cataloguing)
        touched = timestamp(record.touched) if record.touched < now - _UNSETTLED else ""
        draft.hold(Held(record.id, record.description.url, touched, digest))
        if everything or digest != sent:
            counts["changed" if sent else "new"] += 1
            # A MARC record's status tells whether it is new to this destination.
            yield replace(record, revision=max(record.revision, 2) if sent else 1)


def _digest(record: Record, destination: Destination, cataloguing: Cataloguing) -> bytes:
    chunks = export(destination.format, [replace(record, revision=1)], cataloguing, destination.encoding)
    return sha256(b"".join(chunks)).digest()[:12]


def _cataloguing(store: Store, destination: Destination) -> Cataloguing:
    if not destination.profile:
        return store.cataloguing
    return with_profile(store.cataloguing, destination.format, destination.profile)


def _find(store: Store, name: str) -> Destination | None:
    return next(
        (one for one in destinations(store) if one.name.casefold() == one_line(name).casefold()), None
    )


def _checked(store: Store, destination: Destination) -> Destination:
    name, profile = one_line(destination.name), profile_name(destination.profile)
    if not 0 < len(name) <= _LONGEST_NAME:
        raise HarvesterError(f"a destination needs a name of up to {_LONGEST_NAME} characters, such as Koha")
    destination = destination._replace(
        name=name,
        profile=str(Path(profile).resolve()) if is_profile_file(profile) else profile,
        encoding=checked_encoding(destination.format, destination.encoding),
    )
    _cataloguing(store, destination)
    return destination
