"""Times the upgrade of a store of format 1, and `rebuild` on one core and on all.

python -m benchmarks.upkeep --size 100000 --rebuild-size 5000
"""

import argparse
import sqlite3
import subprocess
import tempfile
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from benchmarks.store import HARVESTER, build
from benchmarks.store_records import capture_of, generated, open_record
from harvester.children import useful_processes
from mappings.addresses import site_of
from pipelines.store import formats
from pipelines.store.connection import to_json


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--size", type=int, default=100_000, help="records to upgrade (default 100000)")
    parser.add_argument("--rebuild-size", type=int, default=5000, help="records to rebuild (default 5000)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if options.size:
            write_format_1(old := Path(folder, "old.db"), options.size)
            print(f"Upgrade of {options.size:,} records: {seconds('status', '--store', old):.0f} s")
        if options.rebuild_size:
            build(new := Path(folder, "new.db"), options.rebuild_size)
            # The first rebuild changes the records, which were generated without the choosing stage.
            seconds("rebuild", "--store", new)
            cores = useful_processes()
            one, every = (seconds("rebuild", "--store", new, "--processes", count) for count in (1, cores))
            print(
                f"Rebuild of {options.rebuild_size:,} records: {one:.1f} s on one core,"
                f" {every:.1f} s on {cores}; {one / every:.2f} times as fast"
            )


def seconds(*arguments: object) -> float:
    start = time.perf_counter()
    subprocess.run([*HARVESTER, *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - start


def write_format_1(path: Path, size: int) -> None:
    """Records and captures. Its search index stays empty, since the upgrade only drops that."""
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.executescript("\n".join(formats.scripts(1)))
        connection.executescript(
            f"PRAGMA application_id = {formats.APPLICATION_ID}; PRAGMA user_version = 1;"
            "PRAGMA journal_mode = WAL;"
            "CREATE TABLE _sqlite_migrations (id INTEGER PRIMARY KEY, migration_set, name, applied_at);"
            "INSERT INTO _sqlite_migrations VALUES (1, 'dc-harvester', 'format-1', '2026-12-20 00:00:00');"
        )
        for number, made in enumerate(generated(size), 1):
            record = replace(made, description=replace(made.description, text=""))
            url = record.description.url
            open_record(connection, number, record)
            connection.execute(
                "INSERT INTO contents VALUES (?, ?, zeroblob(1400), hex(zeroblob(1300)))",
                [number, to_json(record.description.to_json())],
            )
            connection.execute(
                "INSERT INTO captures VALUES (?1, ?2, ?1, 'page', ?2, ?3, 'live', 0, '[]', ?4)",
                [number, url, site_of(url), to_json(capture_of(record).to_json())],
            )


if __name__ == "__main__":
    main()
