"""The rules of sites, and the records that they cover."""

from datetime import datetime
from typing import NamedTuple

from mappings.addresses import site_of, url_key
from pipelines.site_rules import Rule
from pipelines.store.connection import Store, read_json, to_json

# "0" follows "/" and "@" follows "?", so these ranges hold all that starts with the path and that sign.
_AT_OR_UNDER = (
    "(url_key = :path OR (url_key >= :path || '/' AND url_key < :path || '0')"
    " OR (url_key >= :path || '?' AND url_key < :path || '@'))"
)


class StoredRule(NamedTuple):
    n: int
    rule: Rule
    user: str
    at: datetime
    record_id: str | None
    """The record that the rule was made from."""


def every(store: Store) -> list[StoredRule]:
    rows = store.execute("SELECT n, rule, user, at, record_id FROM site_rules ORDER BY site, n")
    return [
        StoredRule(n, Rule.from_json(read_json(rule)), user, datetime.fromisoformat(at), record_id)
        for n, rule, user, at, record_id in rows
    ]


def covering(store: Store, url: str) -> list[Rule]:
    """The oldest first."""
    texts = store.column("SELECT rule FROM site_rules WHERE site = ? ORDER BY n", [site_of(url)])
    return [rule for text in texts if (rule := Rule.from_json(read_json(text))).covers(url_key(url))]


def put(store: Store, rule: Rule, user: str, record_id: str | None) -> None:
    store.execute(
        "INSERT INTO site_rules (site, user, at, record_id, rule) VALUES (?, ?, ?, ?, ?)",
        [rule.site, user, store.now(), record_id, to_json(rule.to_json())],
    )


def delete(store: Store, number: int) -> None:
    store.execute("DELETE FROM site_rules WHERE n = ?", [number])


def covered_by(store: Store, rule: Rule, *, shown_only: bool = False) -> list[int]:
    """The row numbers of the records, in the order of entry."""
    shown = " AND NOT hidden AND status != 'withdrawn'" if shown_only else ""
    rows = store.execute(
        f"SELECT n, url_key FROM records WHERE {_AT_OR_UNDER}{shown} ORDER BY n",
        {"path": rule.section.partition("?")[0]},
    )
    return [number for number, key in rows if rule.covers(key)]


def has_several_records(store: Store, path: str) -> bool:
    return bool(store.value(f"SELECT 1 FROM records WHERE {_AT_OR_UNDER} LIMIT 1 OFFSET 1", {"path": path}))


def source_names(store: Store, site: str, kind: str | None = None) -> list[str]:
    """Those of the listed sources, of any kind or of one, that have records of this site."""
    return store.column(
        "SELECT name FROM sources WHERE kind = coalesce(:kind, kind)"
        f" AND name IN (SELECT source_name FROM records WHERE {_AT_OR_UNDER}) ORDER BY name",
        {"path": site, "kind": kind},
    )


def with_pages_of(store: Store, site: str) -> list[int]:
    return store.column("SELECT DISTINCT record FROM captures WHERE site = ? AND channel = 'page'", [site])
