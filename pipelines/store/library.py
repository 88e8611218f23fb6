"""The keys of the library's own records. The rules are in `catalogue/library.py`."""

from pipelines.store.connection import Store

_LAST_CHARACTER = "\U0010ffff"


def keys_beginning(store: Store, start: str, limit: int) -> list[str]:
    query = "SELECT key FROM captures WHERE key >= ? AND key < ? LIMIT ?"
    return store.column(query, [start, start + _LAST_CHARACTER, limit])


def change_key(store: Store, old: str, new: str) -> None:
    store.execute("UPDATE captures SET key = ? WHERE key = ?", [new, old])


def begin_import(store: Store) -> None:
    """What an import has met is noted in a temporary table, so that it takes no memory."""
    store.execute("CREATE TEMP TABLE IF NOT EXISTS imported (key TEXT PRIMARY KEY) WITHOUT ROWID")
    store.execute("DELETE FROM temp.imported")


def note_imported(store: Store, key: str) -> None:
    store.execute("INSERT OR IGNORE INTO temp.imported VALUES (?)", [key])


def is_imported(store: Store, key: str) -> bool:
    return bool(store.value("SELECT 1 FROM temp.imported WHERE key = ?", [key]))
