"""How far the harvest of each OAI-PMH repository has come."""

import json
from collections.abc import Mapping
from typing import Any

from mappings.addresses import url_key
from pipelines.store.connection import Store, to_json


def position_of(store: Store, base_url: str, set_spec: str | None) -> dict[str, Any]:
    """Empty for a repository or a set that was never harvested."""
    query = "SELECT position FROM repositories WHERE address = ? AND set_spec = ?"
    return dict(json.loads(store.value(query, [url_key(base_url), set_spec or ""]) or "{}"))


def keep_position(store: Store, base_url: str, set_spec: str | None, position: Mapping[str, Any]) -> None:
    store.execute(
        "INSERT OR REPLACE INTO repositories VALUES (?, ?, ?)",
        [url_key(base_url), set_spec or "", to_json(position)],
    )


def unsettled_sites(store: Store) -> list[str]:
    """The sites that OAI-PMH records point to and that await settling."""
    return store.column(
        "SELECT site FROM records CROSS JOIN captures ON record = records.n WHERE NOT settled AND channel = 'oai'"
        " UNION SELECT site FROM sites WHERE stale"
        " AND EXISTS (SELECT 1 FROM captures WHERE site = sites.site AND channel = 'oai')"
    )
