"""The addresses that a crawl knows, and which of them are still due in its round.

A round asks for every known address once, and may take several runs. An address stops being due in the
transaction that stores its record and its links, so a crash loses nothing.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from pipelines.fetch import Ending, Fetch, Link, Validators
from pipelines.store.connection import Store

_LINK = ", ".join(Link._fields)
_DUE = f"SELECT {_LINK}, etag, modified, digest, last_state FROM frontier"
_ROW = f"{_LINK}, etag, modified, digest, state, last_state"
# A page that is now nearer the start is read in full for its links; so is one whose lastmod has risen.
_IS_STALE = "(excluded.depth < depth OR (excluded.lastmod > lastmod AND state = 'due'))"
_WAS_PASSED_OVER = "(state = 'passing' AND last_state IS NULL)"
_ADD = f"""
    INSERT INTO frontier (crawl, {_LINK}) VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE SET
        state = iif({_IS_STALE} OR state = 'outside' OR {_WAS_PASSED_OVER}, 'due', state),
        etag = iif({_IS_STALE}, NULL, etag),
        modified = iif({_IS_STALE}, NULL, modified),
        digest = iif({_IS_STALE}, NULL, digest),
        text = iif(text = '', excluded.text, text),
        depth = min(depth, excluded.depth),
        via = iif(via = 'page' OR excluded.via = 'start', excluded.via, via),
        lastmod = coalesce(max(excluded.lastmod, lastmod), excluded.lastmod, lastmod)
    WHERE excluded.depth < depth OR state = 'outside' OR excluded.lastmod > coalesce(lastmod, '')
        OR (excluded.via != via AND (via = 'page' OR excluded.via = 'start'))
        OR (text = '' AND excluded.text != '')
"""


class Due(NamedTuple):
    link: Link
    validators: Validators
    last_state: Ending | None
    """None for an address that has never been asked for."""


class Crawl(NamedTuple):
    n: int
    began: str
    spent: int


def by_key(store: Store, key: str) -> Crawl | None:
    row = store.execute("SELECT n, began, spent FROM crawls WHERE key = ?", [key]).fetchone()
    return Crawl(*row) if row else None


def ensure(store: Store, key: str) -> int:
    """The number of the crawl with this key, which is made if there is none."""
    store.execute("INSERT OR IGNORE INTO crawls (key) VALUES (?)", [key])
    return int(store.value("SELECT n FROM crawls WHERE key = ?", [key]))


def begin(store: Store, key: str, plan: str, starts: Sequence[Link], admits: Callable[[Link], bool]) -> Crawl:
    """Goes on with the open round, or opens the next. Under a new plan every page is read in full again."""
    with store.transaction():
        crawl = ensure(store, key)
        query = "SELECT plan, open, spent FROM crawls WHERE n = ?"
        old_plan, is_open, spent = store.execute(query, [crawl]).fetchone()
        if plan != old_plan:
            _replan(store, crawl, admits)
            spent = 0
        elif is_open:
            store.execute("UPDATE frontier SET state = 'due' WHERE crawl = ? AND state = 'failed'", [crawl])
        else:
            _open_round(store, crawl)
        add(store, crawl, starts)
        now = store.now()
        store.execute(
            "UPDATE crawls SET plan = ?, open = 1, began = ?, spent = ? WHERE n = ?",
            [plan, now, spent, crawl],
        )
        return Crawl(crawl, now, spent)


def end(store: Store, crawl: int, *, has_failed: bool) -> int:
    """Ends a run, and with it the round if nothing is left. Returns how many addresses are still due."""
    if not has_failed:
        # Else pages that always fail could use up the page limit of every later run.
        store.execute("UPDATE frontier SET state = 'done' WHERE crawl = ? AND state = 'failed'", [crawl])
    still_due = left(store, crawl)
    store.execute("UPDATE crawls SET open = ?, spent = 0 WHERE n = ?", [still_due > 0, crawl])
    return still_due


def left(store: Store, crawl: int) -> int:
    return int(store.value("SELECT count(*) FROM frontier WHERE crawl = ? AND state = 'due'", [crawl]))


def forget(store: Store, key: str) -> None:
    store.execute("DELETE FROM crawls WHERE key = ?", [key])


def add(store: Store, crawl: int, links: Iterable[Link]) -> None:
    store.conn.executemany(_ADD, ((crawl, *link) for link in links))


def due(store: Store, crawl: int, most: int) -> list[Due]:
    """Only those of the least depth, so that a page is first met by its shortest way; and lists first."""
    query = f"{_DUE} WHERE crawl = ? AND state = 'due' ORDER BY depth, kind, n LIMIT ?"
    found = list(map(_as_due, store.execute(query, [crawl, most])))
    levels = groupby(found, lambda one: (one.link.depth, one.link.kind))
    return next((list(level) for _, level in levels), [])


def known(store: Store, crawl: int, url: str) -> Due | None:
    row = store.execute(f"{_DUE} WHERE crawl = ? AND url = ?", [crawl, url]).fetchone()
    return _as_due(row) if row else None


def start_urls(store: Store, crawl: int) -> list[str]:
    """Those that were given, and those that they redirect to."""
    return store.column("SELECT url FROM frontier WHERE crawl = ? AND via = 'start'", [crawl])


def has_read_a_page(store: Store, crawl: int) -> bool:
    """Whether any page that this round has been through was there."""
    query = (
        "SELECT 1 FROM frontier JOIN link_health ON address = url"
        " WHERE crawl = ? AND state = 'done' AND last_state = 'done' AND kind = 'page' AND verdict = 'ok'"
    )
    return bool(store.value(query, [crawl]))


def record(store: Store, crawl: int, fetch: Fetch) -> None:
    link = fetch.link
    if fetch.landed:
        add(store, crawl, [link._replace(url=fetch.landed)])
    was_due = _close(store, crawl, fetch.url, fetch, fetch.ending, fetch.validators)
    if fetch.landed:
        ending = "passing" if fetch.has_moved else fetch.ending
        was_due = _close(store, crawl, link.url, fetch, ending, Validators())
    if was_due and fetch.counts_as_page:
        store.execute("UPDATE crawls SET spent = spent + 1 WHERE n = ?", [crawl])
    add(store, crawl, fetch.links)


def export_state(store: Store, key: str) -> dict[str, Any]:
    """A crawl and its frontier as JSON, for a worker that shares no disk."""
    crawl = dict(store.execute("SELECT * FROM crawls WHERE key = ?", [key]).fetchone())
    rows = store.execute(f"SELECT {_ROW} FROM frontier WHERE crawl = ? ORDER BY n", [crawl["n"]])
    return {"crawl": crawl, "frontier": list(map(list, rows))}


def import_state(store: Store, state: Mapping[str, Any]) -> Crawl:
    with store.transaction():
        query = (
            "INSERT INTO crawls VALUES (NULL, :key, :plan, :open, :began, :spent) RETURNING n, began, spent"
        )
        crawl = Crawl(*store.execute(query, state["crawl"]).fetchall()[0])
        store.conn.executemany(
            f"INSERT INTO frontier (crawl, {_ROW}) VALUES (?{', ?' * len(_ROW.split())})",
            ((crawl.n, *row) for row in state["frontier"]),
        )
        return crawl


def _as_due(row: Sequence[Any]) -> Due:
    return Due(Link(*row[:-4]), Validators(*row[-4:-1]), row[-1])


def _close(store: Store, crawl: int, url: str, fetch: Fetch, ending: Ending, validators: Validators) -> bool:
    cursor = store.execute(
        "UPDATE frontier SET state = ?1, last_state = iif(?2, ?1, last_state), kind = ?3, etag = ?4,"
        " modified = ?5, digest = ?6 WHERE crawl = ?7 AND url = ?8 AND (state = 'due' OR ?9)",
        [ending, fetch.was_asked, fetch.link.kind, *validators, crawl, url, url == fetch.landed],
    )
    return cursor.rowcount > 0


def _open_round(store: Store, crawl: int) -> None:
    store.execute("DELETE FROM frontier WHERE crawl = ? AND state = 'passing' AND via != 'start'", [crawl])
    store.execute("UPDATE frontier SET state = 'due' WHERE crawl = ? AND state != 'outside'", [crawl])


def _replan(store: Store, crawl: int, admits: Callable[[Link], bool]) -> None:
    """What the new scope leaves out is kept, in case a later one takes it in again."""
    store.execute("UPDATE frontier SET via = 'page' WHERE crawl = ? AND via = 'start'", [crawl])
    store.execute("DELETE FROM frontier WHERE crawl = ? AND state = 'passing'", [crawl])
    store.conn.create_function("admits", len(Link._fields), lambda *link: admits(Link(*link)))
    store.execute(
        f"UPDATE frontier SET state = iif(admits({_LINK}), 'due', 'outside'), etag = NULL, modified = NULL,"
        " digest = NULL WHERE crawl = ?",
        [crawl],
    )
