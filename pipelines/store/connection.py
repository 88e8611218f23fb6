"""Opening a store, and transactions on it."""

import json
import logging
import sqlite3
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import asdict
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import orjson

from mappings.cataloguing import Agency, Cataloguing, Rules
from mappings.errors import HarvesterError
from pipelines.store import formats
from pipelines.store.faults import explain_fault

if TYPE_CHECKING:
    from sqlite_utils import Database

Parameters = Sequence[Any] | Mapping[str, Any]

UPGRADING = "upgrading"

_LOCK_WAIT_SECONDS = 60
_OLDEST_SQLITE = (3, 38)


def timestamp(moment: datetime) -> str:
    """The form in which the store keeps times. It sorts as text."""
    return moment.astimezone(UTC).replace(tzinfo=None).isoformat(timespec="seconds") + "Z"


def to_json(data: object) -> str:
    """Compact, and with no letter escaped. A named tuple becomes a list."""
    try:
        return orjson.dumps(data, default=list).decode()
    except orjson.JSONEncodeError:
        # JSON-LD and PDF can spell half of a surrogate pair, which UTF-8 cannot. It becomes a question mark.
        return json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode(errors="replace").decode()


def read_json(text: str) -> Any:
    return orjson.loads(text)


class Store:
    """A connection to a harvest store, for one thread at a time.

    `cataloguing` is what records are derived with. A store opened with `create=True` remembers it, and one
    opened without any goes on with what it remembers.
    """

    def __init__(self, path: Path, cataloguing: Cataloguing | None = None, *, create: bool = False) -> None:
        if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
            raise HarvesterError(
                f"this Python has SQLite {sqlite3.sqlite_version}; use one with 3.38 or later"
            )
        if not create and not path.exists():
            raise HarvesterError(f"{path}: there is no such store; harvest something first, or give --store")
        self.path = path
        self.clock: Callable[[], datetime] = lambda: datetime.now(UTC)
        try:
            self.conn = sqlite3.connect(
                path, timeout=_LOCK_WAIT_SECONDS, isolation_level=None, check_same_thread=False
            )
            try:
                self._prepare(create)
                self.cataloguing = cataloguing or self._remembered_cataloguing()
                if self.fact(UPGRADING) is not None:
                    from pipelines.store import upgrading

                    upgrading.finish(self)
                if create:
                    self.remember_cataloguing()
            except BaseException:
                self.close()
                raise
        except sqlite3.DatabaseError as error:
            raise HarvesterError(f"{path}: {explain_fault(error)}") from error

    @cached_property
    def db(self) -> "Database":
        """The same connection with sqlite-utils' table API, loaded late because it is slow to import."""
        from sqlite_utils import Database

        return Database(self.conn, recursive_triggers=False, execute_plugins=False)

    def execute(self, sql: str, parameters: Parameters = ()) -> sqlite3.Cursor:
        """Rows come back as `sqlite3.Row`, to be unpacked or read by name."""
        cursor = self.conn.cursor()
        cursor.row_factory = sqlite3.Row
        return cursor.execute(sql, parameters)

    def value(self, sql: str, parameters: Parameters = ()) -> Any:
        """The first column of the first row, or None."""
        row = self.conn.execute(sql, parameters).fetchone()
        return row[0] if row else None

    def column(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        return [row[0] for row in self.conn.execute(sql, parameters)]

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Takes the write lock at once, so that what is read inside stays true. Inside another, joins it."""
        if self.conn.in_transaction:
            yield
            return
        self.execute("BEGIN IMMEDIATE")
        try:
            yield
            self.conn.commit()
        except BaseException:
            self.conn.rollback()
            raise

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """For reading the store as of one moment, without a lock."""
        self.execute("BEGIN")
        try:
            yield
        finally:
            self.conn.rollback()

    def version_by_others(self) -> int:
        """A number that changes whenever another connection has written."""
        return int(self.value("PRAGMA data_version"))

    def now(self) -> str:
        return timestamp(self.clock())

    def fact(self, name: str) -> Any:
        """A small JSON value about the store as a whole, or None."""
        return read_json(self.value("SELECT value FROM facts WHERE name = ?", [name]) or "null")

    def set_fact(self, name: str, value: object) -> None:
        self.execute("INSERT OR REPLACE INTO facts VALUES (?, ?)", [name, to_json(value)])

    def remember_cataloguing(self) -> None:
        if self.cataloguing != self._remembered_cataloguing():
            self.set_fact("cataloguing", asdict(self.cataloguing))
        # Imported here, since it needs this class.
        from pipelines.store import editions

        editions.note(self)

    def copy_to(self, path: Path) -> None:
        """One snapshot, whatever is being written meanwhile."""
        with closing(sqlite3.connect(path)) as copy:
            self.conn.backup(copy)

    def close(self) -> None:
        self.conn.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _prepare(self, create: bool) -> None:
        is_blank = not self.value("SELECT 1 FROM sqlite_master")
        if self.value("PRAGMA application_id") != formats.APPLICATION_ID and not (create and is_blank):
            raise HarvesterError(f"{self.path}: the file is no harvest store; name another with --store")
        version = self.value("PRAGMA user_version")
        if version > formats.FORMAT_VERSION:
            raise HarvesterError(
                f"{self.path} was written by a newer release (store format {version}, while this release "
                f"reads up to {formats.FORMAT_VERSION}); upgrade dc-harvester"
            )
        if create:
            self.execute("PRAGMA journal_mode = WAL").fetchall()
        # In WAL mode this loses nothing when a process dies, and only the last commits in a power cut.
        self.execute("PRAGMA synchronous = NORMAL")
        if version < formats.FORMAT_VERSION:
            if version:
                logging.getLogger(f"{__package__}.upgrading").info("Upgrading %s", self.path)
            with self.transaction():
                formats.upgrade(self.db)
        self.execute("PRAGMA foreign_keys = ON")

    def _remembered_cataloguing(self) -> Cataloguing:
        kept = self.fact("cataloguing")
        return Cataloguing(Agency(**kept["agency"]), Rules(**kept["rules"])) if kept else Cataloguing()
