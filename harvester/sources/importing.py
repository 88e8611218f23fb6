"""Loads a list of sources into the store. A bad row is named, and the others load."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from harvester.sources import register
from harvester.sources.definition import defined
from harvester.sources.lists.rows import Sheet
from mappings.errors import HarvesterError
from pipelines.store import sources
from pipelines.store.connection import Store


@dataclass
class Imported:
    counts: Counter[str] = field(default_factory=Counter)
    refused: dict[int, str] = field(default_factory=dict)
    """The cause, by row."""


def import_sheet(store: Store, sheet: Sheet, guard: Callable[[str], bool] = lambda _: False) -> Imported:
    """`guard` says whether an address may lead to public hosts only, or refuses it by raising."""
    imported = Imported()
    first_rows: dict[str, tuple[int, str]] = {}
    for row in sheet.rows:
        try:
            typed = sheet.typed(row)
            if sheet.has_captions and _is_taken(store, typed):
                typed["name"] = ""
            source = defined(typed)
            number, url = first_rows.get(source.name, (row.number, source.url))
            if url != source.url:
                raise HarvesterError(f'"{source.name}" names another address in row {number}; rename one')
            outcome, source = register.add_or_change(store, typed, public_only=guard(source.url))
        except HarvesterError as error:
            imported.refused[row.number] = str(error)
        else:
            first_rows.setdefault(source.name, (row.number, source.url))
            imported.counts[outcome] += 1
    return imported


def _is_taken(store: Store, typed: dict[str, str]) -> bool:
    """Whether the address is listed already under any name, or the name is another source's."""
    source = defined(typed)
    return bool(register.counterpart(store, {"url": typed["url"]}) or sources.by_name(store, source.name))
