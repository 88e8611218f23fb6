"""How far the harvest of each OAI-PMH repository has come."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from mappings.addresses import url_key
from pipelines.store.connection import Store, read_json, to_json


class Listing(NamedTuple):
    """What a position belongs to. A new source starts afresh, so that every record gets its name."""

    base_url: str
    set_spec: str | None
    source_name: str | None

    @property
    def key(self) -> list[str]:
        return [url_key(self.base_url), self.set_spec or "", self.source_name or ""]


def position_of(store: Store, listing: Listing) -> dict[str, Any]:
    """Empty for what was never harvested."""
    query = "SELECT position FROM repositories WHERE address = ? AND set_spec = ? AND source_name = ?"
    return dict(read_json(store.value(query, listing.key) or "{}"))


def keep_position(store: Store, listing: Listing, position: Mapping[str, Any]) -> None:
    store.execute(
        "INSERT OR REPLACE INTO repositories VALUES (?, ?, ?, ?)", [*listing.key, to_json(position)]
    )


def unsettled_sites(store: Store) -> list[str]:
    """The sites that OAI-PMH records point to and that await settling."""
    return store.column(
        "SELECT DISTINCT site FROM records CROSS JOIN captures ON record = records.n"
        " WHERE NOT settled AND channel = 'oai'"
    )
