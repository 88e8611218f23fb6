"""Suggesting subjects: for a store's records, for one record, and for pages that are only described."""

import threading
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from harvester.config.settings import Settings
from harvester.config.subjects import SubjectSettings
from mappings.model import Record
from pipelines.store import examples, records, suggestions
from pipelines.store.connection import Store
from pipelines.store.suggestions import Basis
from pipelines.subjects import Suggestion, model, text_of

if TYPE_CHECKING:
    from pipelines.subjects.suggester import Suggester

_BATCH = 32
# The web server's threads share one suggester.
_lock = threading.RLock()


def why_unavailable() -> str | None:
    return model.missing_extra()


def is_in_use(store: Store) -> bool:
    """Nothing is downloaded or worked out for a store until somebody has asked for it once."""
    return examples.model_in_use(store) is not None


def learn(store: Store, settings: Settings, *, at_once: bool = False) -> Iterator[tuple[int, int]]:
    """Takes in the store's new examples. Yields how many are done, and of how many."""
    suggester = _suggester(store, settings)
    done, total = 0, examples.count_unread(store)
    for count in suggester.read_examples(store):
        yield (done := done + count), max(done, total)
    with _lock:
        suggester.train(store, at_once=at_once)


def suggest_all(store: Store, settings: Settings, *, only_changed: bool = False) -> Iterator[tuple[int, int]]:
    """Brings the stored suggestions up to date. Yields how many steps are done, and of how many."""
    learnt = 0
    for learnt, total in learn(store, settings):
        yield learnt, total
    suggester = _suggester(store, settings)
    with _lock:
        suggester.catch_up(store)
        due = suggestions.due(store, None if only_changed else suggester.knowledge)
    for start in range(0, len(due), _BATCH):
        _renew(store, suggester, due[start : start + _BATCH])
        yield learnt + min(start + _BATCH, len(due)), learnt + len(due)


def after_harvest(store: Store, settings: Settings) -> Iterator[tuple[int, int]]:
    """As `suggest_all`, for the records that have changed, and only where suggestions are in use."""
    if settings.subjects.after_harvest and _is_ready(store, settings) and suggestions.due(store, None):
        yield from suggest_all(store, settings, only_changed=True)


def suggest_for(store: Store, settings: Settings, record: Record) -> list[Suggestion]:
    """For a cataloguer who waits: what was just accepted counts, but nothing long is begun."""
    if not _is_ready(store, settings):
        return suggestions.of_record(store, record.id)
    suggester = _suggester(store, settings)
    next(suggester.read_examples(store), None)
    stored = records.by_id(store, record.id)
    with _lock:
        suggester.catch_up(store)
        if stored is None:
            return _suggest(suggester, [record])[0]
    _renew(store, suggester, [records.number_of(store, record.id)])
    return suggestions.of_record(store, record.id)


def suggest_unstored(
    store: Store | None, settings: Settings, described: Iterable[Record]
) -> Iterator[tuple[Record, list[Suggestion]]]:
    """With what the store has been taught, if there is one."""
    if store:
        for _ in learn(store, settings):
            pass
    suggester = _suggester(store, settings)
    suggester.catch_up(store)
    waiting = iter(described)
    while batch := list(islice(waiting, _BATCH)):
        yield from zip(batch, _suggest(suggester, batch), strict=True)


def _suggest(suggester: "Suggester", batch: Sequence[Record]) -> list[list[Suggestion]]:
    texts = [text_of(one.description) for one in batch]
    return suggester.suggest(texts, list(map(suggester.encoder.encode, texts)), [one.id for one in batch])


def _is_ready(store: Store, settings: Settings) -> bool:
    return (
        is_in_use(store) and not model.missing_extra() and model.folder_of(settings.subjects.model).exists()
    )


def _suggester(store: Store | None, settings: Settings) -> "Suggester":
    with _lock:
        suggester = _loaded(settings.subjects, store.path.resolve() if store else None)
    if store:
        examples.use_model(store, settings.subjects.model)
    return suggester


@lru_cache(maxsize=1)
def _loaded(settings: SubjectSettings, _store: Path | None) -> "Suggester":
    folder = model.prepare(settings.model)
    from pipelines.subjects.encoder import Encoder
    from pipelines.subjects.suggester import Suggester

    return Suggester(Encoder(folder), settings.scheme)


def _renew(store: Store, suggester: "Suggester", numbers: Sequence[int]) -> None:
    import numpy as np

    found = {number: record for number in numbers if (record := records.by_number(store, number))}
    if not found:
        return
    texts = [text_of(record.description) for record in found.values()]
    digests = [zlib.crc32(text.encode(errors="replace")) for text in texts]
    vectors = [
        np.frombuffer(known.vector, "<f2")
        if (known := suggestions.basis(store, number)) and known.digest == digest
        else suggester.encoder.encode(text)
        for number, text, digest in zip(found, texts, digests, strict=True)
    ]
    with _lock:
        made = suggester.suggest(texts, vectors, [record.id for record in found.values()])
        knowledge = suggester.knowledge
    with store.transaction():
        for (number, record), digest, vector, its in zip(found.items(), digests, vectors, made, strict=True):
            _keep(store, number, record, Basis(knowledge, digest, vector.tobytes()), its)


def _keep(store: Store, number: int, read: Record, basis: Basis, made: list[Suggestion]) -> None:
    if (record := records.by_number(store, number)) is None:
        return
    before = [one[:2] for one in suggestions.exported(store, record)]
    suggestions.put(store, number, read, basis, made)
    if before != [one[:2] for one in suggestions.exported(store, record)]:
        # Subscribers must hear of what goes out with the record.
        from pipelines.catalogue import revisions

        revisions.write(store, number, replace(record, touched=datetime.fromisoformat(store.now())))
