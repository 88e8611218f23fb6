"""The store's format versions. Each is a folder of SQL under `schema/` that upgrades the one before."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sqlite_utils import Database

FORMAT_VERSION = 2
APPLICATION_ID = int.from_bytes(b"DCHv")


def upgrade(db: "Database") -> None:
    """Applies the versions that the store lacks. The caller's transaction makes it all or nothing."""
    from sqlite_utils import Migrations

    migrations = Migrations("dc-harvester")
    for version in range(1, FORMAT_VERSION + 1):
        migrations(name=f"format-{version}")(_step(version))
    migrations.apply(db)


def scripts(version: int) -> list[str]:
    folder = Path(__file__).with_name("schema") / str(version)
    return [file.read_text("utf-8") for file in sorted(folder.glob("*.sql"))]


def _step(version: int) -> Callable[["Database"], None]:
    def step(db: "Database") -> None:
        for script in scripts(version):
            db.executescript(script)
        db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        db.execute(f"PRAGMA user_version = {version}")

    return step
