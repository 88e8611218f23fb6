"""How far the harvest of each OAI-PMH repository has come."""

from collections.abc import Iterable, Mapping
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

    def key_of(self, identifier: str) -> str:
        """A capture's key. Repositories left at their defaults all have `oai:localhost:123456789/1`."""
        return f"{url_key(self.base_url)} {identifier}"


def position_of(store: Store, listing: Listing) -> dict[str, Any]:
    """Empty for what was never harvested."""
    query = "SELECT position FROM repositories WHERE address = ? AND set_spec = ? AND source_name = ?"
    return dict(read_json(store.value(query, listing.key) or "{}"))


def keep_position(store: Store, listing: Listing, position: Mapping[str, Any]) -> None:
    store.execute(
        "INSERT OR REPLACE INTO repositories VALUES (?, ?, ?, ?)", [*listing.key, to_json(position)]
    )


def note_listed(store: Store, listing: Listing, keys: Iterable[str], full_pass: str | None) -> None:
    store.conn.executemany(
        "INSERT INTO listed VALUES (?1, ?2, ?3)"
        " ON CONFLICT DO UPDATE SET full_pass = coalesce(?3, full_pass)",
        [(to_json(listing.key), key, full_pass) for key in keys],
    )


def take_unlisted(store: Store, listing: Listing, full_pass: str) -> list[str]:
    """Forgets the records that a full pass has not met. Returns the keys of those that no list has now."""
    values = {
        "listing": to_json(listing.key),
        "pass": full_pass,
        "first": listing.key_of(""),
        "last": listing.key_of("\U0010ffff"),
    }
    of_repository = "key BETWEEN :first AND :last"
    left = store.column(
        f"DELETE FROM listed WHERE {of_repository} AND listing = :listing AND full_pass IS NOT :pass"
        " RETURNING key",
        values,
    )
    if listing.set_spec:
        return [key for key in left if not store.value("SELECT 1 FROM listed WHERE key = ?", [key])]
    return store.column(
        f"SELECT key FROM captures WHERE {of_repository} AND channel = 'oai' AND NOT retracted"
        " AND NOT EXISTS (SELECT 1 FROM listed WHERE key = captures.key AND listing = :listing)",
        values,
    )


def unsettled_sites(store: Store) -> list[str]:
    """The sites that OAI-PMH records point to and that await settling."""
    return store.column(
        "SELECT DISTINCT site FROM records CROSS JOIN captures ON record = records.n"
        " WHERE NOT settled AND channel = 'oai'"
    )
