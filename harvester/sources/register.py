"""Adding, changing and removing sources."""

import difflib
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Literal, NamedTuple

from harvester.sources.definition import Typed, defined, possible_names
from harvester.sources.status import past_runs
from mappings.addresses import typed_url
from mappings.errors import HarvesterError
from pipelines.catalogue.topics import apply_topic
from pipelines.store import frontier, runs, sources
from pipelines.store.connection import Store
from pipelines.store.sources import Source


class Registered(NamedTuple):
    outcome: Literal["added", "changed", "unchanged"]
    source: Source


def find(store: Store, name: str) -> Source:
    """The source of this name, or the only one with this address."""
    if source := sources.by_name(store, name):
        return source
    with suppress(HarvesterError):
        if len(found := sources.by_url(store, typed_url(name))) == 1:
            return found[0]
    names = {source.name.casefold(): source.name for source in sources.every(store)}
    near = difflib.get_close_matches(name.casefold(), names, n=1)
    advice = f'did you mean "{names[near[0]]}"?' if near else "see: harvester source list"
    raise HarvesterError(f'there is no source "{name}"; {advice}')


def add(store: Store, typed: Typed, *, public_only: bool = False) -> Registered:
    """Adding the same source again does nothing; adding another in its place is refused."""
    with store.transaction():
        known = counterpart(store, typed)
        if known and _changed(known, typed) != known:
            raise HarvesterError(
                f'there is a source "{known.name}" already, for {known.url}; change it, or give another name'
            )
        return Registered("unchanged", known) if known else _enter(store, typed, public_only)


def add_or_change(store: Store, typed: Typed, *, public_only: bool = False) -> Registered:
    """What is not typed of a known source stays as it is."""
    if known := counterpart(store, typed):
        return _replace(store, known, _changed(known, typed), public_only)
    return _enter(store, typed, public_only)


def change(store: Store, name: str, typed: Typed, *, public_only: bool = False) -> Registered:
    known = find(store, name)
    return _replace(store, known, replace(defined(typed, known), name=known.name), public_only)


def remove(store: Store, name: str) -> Source:
    """Forgets the source and its runs. Its records stay."""
    with store.transaction():
        source = find(store, name)
        is_running = any(run.state == "running" for run in past_runs(store, source.name, 1))
        sources.delete(store, source.name)
        if not is_running:
            tidy(store, source.name)
        return source


def tidy(store: Store, name: str) -> None:
    """Completes a change or a removal. For a source that was being harvested, the run calls it afterwards."""
    if source := sources.by_name(store, name):
        apply_topic(store, source)
    else:
        frontier.forget(store, name)


def request(store: Store, names: Iterable[str]) -> None:
    """Makes sources due now. The run that holds the store takes them up, or else the next one."""
    sources.set_requested(store, [find(store, name).name for name in names], True)


def stop(store: Store, name: str) -> None:
    """Stops the source's harvest, wherever that runs, and takes back a request for one."""
    with store.transaction():
        name = find(store, name).name
        sources.set_requested(store, [name], False)
        runs.request_stop(store, name)


def counterpart(store: Store, typed: Typed) -> Source | None:
    """The known source that the typed one stands for: by its name, or with none by its address and set."""
    source = defined(typed)
    if source.name:
        return sources.by_name(store, source.name)
    same_address = sources.by_url(store, source.url)
    return next((known for known in same_address if known.scope.set == source.scope.set), None)


def _changed(known: Source, typed: Typed) -> Source:
    return defined({name: text for name, text in typed.items() if text and text.strip()}, known)


def _enter(store: Store, typed: Typed, public_only: bool) -> Registered:
    source = defined(typed)
    name = source.name or next(name for name in possible_names(source) if not sources.by_name(store, name))
    source = replace(source, name=name, public_only=public_only)
    sources.put(store, source)
    return Registered("added", source)


def _replace(store: Store, old: Source, new: Source, public_only: bool) -> Registered:
    """A new address is harvested at the next run, and is trusted as far as whoever typed it."""
    with store.transaction():
        if new.url != old.url:
            new = replace(new, public_only=public_only)
            sources.set_requested(store, [new.name], True)
        sources.put(store, new)
    if new.topic or old.topic:
        apply_topic(store, new)
    return Registered("unchanged" if new == old else "changed", new)
