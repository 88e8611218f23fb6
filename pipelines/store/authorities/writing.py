"""Writing one authority record with its indexes, and queuing the catalogue records that it touches.

Call these inside a transaction, and `catch_up` after it.
"""

from mappings.authority.keys import name_key, site_key
from mappings.authority.record import GUIDES, HEADING, PARALLEL, RELATED, VARIANT, Authority
from pipelines.store.authorities import relinking
from pipelines.store.authorities.file import Held
from pipelines.store.authorities.kin import kin_of
from pipelines.store.connection import Store, to_json

_INDEXES = ("authority_names", "authority_sites", "authority_links")
_SHAPING_TAGS = (HEADING, VARIANT, RELATED, PARALLEL)


def write(store: Store, old: Held | None, authority: Authority, imported: Authority) -> None:
    """Stores the record in place of `old`. `imported` is what the next import is to be compared with."""
    baseline = None if imported == authority else to_json(imported.fields)
    if old and old.authority == authority:
        if old.imported != imported:
            store.execute("UPDATE authorities SET imported = ? WHERE n = ?", [baseline, old.n])
        return
    reaches_catalogue = store.value("SELECT 1 FROM records") and (
        old is None or _bearing(old.authority) != _bearing(authority)
    )
    if old:
        if reaches_catalogue:
            _queue(store, old.authority)
        _drop_indexes(store, old.n)
    _index(store, _put(store, authority, baseline), authority)
    if reaches_catalogue:
        _queue(store, authority)


def remove(store: Store, held: Held) -> None:
    _queue(store, held.authority)
    _drop_indexes(store, held.n)
    store.execute("DELETE FROM authorities WHERE n = ?", [held.n])


def _put(store: Store, authority: Authority, imported: str | None) -> int:
    heading = authority.heading
    names = ["\n".join(forms) for forms in (authority.own_names, authority.kindred_names)]
    (number,) = store.column(
        "INSERT INTO authorities"
        " (id, key, heading, own_names, kindred_names, entered, changed, fields, imported)"
        " VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?6, ?7, ?8) ON CONFLICT (id) DO UPDATE SET key = ?2, heading = ?3,"
        " own_names = ?4, kindred_names = ?5, changed = ?6, fields = ?7, imported = ?8,"
        " revision = revision + 1 RETURNING n",
        [
            heading.id, name_key(heading.display), to_json(heading), *names, store.now(),
            to_json(authority.fields), imported,
        ],
    )  # fmt: skip
    return int(number)


def _bearing(authority: Authority) -> tuple[object, ...]:
    """All that catalogue records depend on."""
    return authority.heading, authority.kind, authority.sites, [authority.all(tag) for tag in _SHAPING_TAGS]


def _queue(store: Store, authority: Authority) -> None:
    relinking.queue_names(store, authority.keys)
    if kin := kin_of(store, authority.id)[1:]:
        relinking.queue_linked(store, kin)
    for key in _site_keys(authority):
        relinking.queue_site(store, key)


def _index(store: Store, number: int, authority: Authority) -> None:
    insert = store.conn.executemany
    keys = authority.keys
    words = " ".join(dict.fromkeys(" ".join([*keys, *map(name_key, authority.kindred_names)]).split()))
    store.execute("INSERT INTO authority_words (rowid, words) VALUES (?, ?)", [number, words])
    links = {(link.relation, link.id) for link in authority.links if link.id}
    insert(
        "INSERT INTO authority_links VALUES (?, ?, ?)",
        [(number, *link) for link in links | {("merged", former) for former in authority.former_ids}],
    )
    if authority.kind not in GUIDES:
        insert("INSERT INTO authority_names VALUES (?, ?, ?)", [(key, number, keys[key]) for key in keys])
        insert("INSERT INTO authority_sites VALUES (?, ?)", [(key, number) for key in _site_keys(authority)])


def _drop_indexes(store: Store, number: int) -> None:
    for table in _INDEXES:
        store.execute(f"DELETE FROM {table} WHERE authority = ?", [number])
    store.execute("DELETE FROM authority_words WHERE rowid = ?", [number])


def _site_keys(authority: Authority) -> set[str]:
    return set(map(site_key, authority.sites)) - {""}
